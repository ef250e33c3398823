/* The words that can still have an effect: the program's memory, the live words of each stack, and
 * all that the kernel has allocated. */
#include <inside.h>
#include <process.h>
#include <space.h>
#include <trap_frame.h>

static struct kernel_block {
    struct kernel_block *next;
    const uint32_t *words;
    size_t count;
} * blocks;

void live_add_block(const void *memory, size_t size)
{
    struct kernel_block *block = run_alloc(sizeof *block);

    *block = (struct kernel_block){blocks, memory, (size + 3) / 4};
    blocks = block;
}

void live_remove_block(const void *memory)
{
    struct kernel_block **link = &blocks;

    while (*link && (*link)->words != memory)
        link = &(*link)->next;
    if (*link)
        *link = (*link)->next;
}

static bool is_zeros(const uint32_t *w)
{
    return !(w[0] | w[1] | w[2] | w[3] | w[4] | w[5] | w[6] | w[7] | w[8] | w[9] | w[10] | w[11] |
             w[12] | w[13] | w[14] | w[15]);
}

/* Most of a page or a large block is zeros. Runs of them are left out. */
static void visit_sparse(const uint32_t *words, uintptr_t page, uintptr_t end,
                         live_visitor_t *visit, void *context)
{
    enum { RUN = 16 };
    int count = words && end > page ? (int)(end - page) / 4 : 0;

    for (int at = 0; at < count; at += RUN) {
        int first = at;

        while (at < count && (at + RUN > count || !is_zeros(words + at)))
            at += RUN;
        if (at > first)
            visit(context, page + 4 * first, words + first, (at < count ? at : count) - first);
    }
}

struct walk {
    const struct address_space *space; /* NULL for the kernel's memory */
    live_visitor_t *visit;
    void *context;
};

/* A page of a user's stack that is not mapped has never been used. */
static void visit_range(const struct walk *walk, uintptr_t start, uintptr_t end)
{
    enum { LONG = 256 };

    if (!walk->space && start < end)
        walk->visit(walk->context, start, (const uint32_t *)start, (end - start) / 4);
    for (uintptr_t at = ROUND_DOWN(start, 4), next; walk->space && at < end; at = next) {
        const uint32_t *words = (void *)physical_in(walk->space, at);

        next = ROUND_DOWN(at, PAGE_SIZE) + PAGE_SIZE;
        if (end - at >= LONG)
            visit_sparse(words, at, next < end ? next : end, walk->visit, walk->context);
        else if (words)
            walk->visit(walk->context, at, words, ((next < end ? next : end) - at) / 4);
    }
}

/* Visits from `*start` up to the word, which is dead. */
static void skip_word(const struct walk *walk, uintptr_t *start, uintptr_t word)
{
    if (word >= *start) {
        visit_range(walk, *start, word);
        *start = word + 4;
    }
}

/* From `start` to `top`. If the chain of frames from `frame` breaks off, the rest counts as live.
 */
static void visit_stack(const struct walk *walk, uintptr_t start, uintptr_t frame, uintptr_t top)
{
    for (uintptr_t lowest = start; frame >= lowest && frame + 8 <= top && frame % 4 == 0 &&
                                   frame % PAGE_SIZE < PAGE_SIZE - 4;) {
        const uintptr_t *link = (void *)(walk->space ? physical_in(walk->space, frame) : frame);

        if (!link || link[0] < frame + 8 || link[0] > top)
            break;
        struct frame_mark mark = frame_mark_at(walk->space, link[1]);

        for (int word; mark.dead_words; mark.dead_words ^= 1U << word) {
            word = 31 - __builtin_clz(mark.dead_words);
            if (link[0] - 4 * (word + 1) >= frame + 8)
                skip_word(walk, &start, link[0] - 4 * (word + 1));
        }
        for (uint32_t dead = mark.dead_arguments; dead; dead &= dead - 1)
            skip_word(walk, &start, link[0] + 8 + 4 * __builtin_ctz(dead));
        frame = link[0];
    }
    visit_range(walk, start, top);
}

/* No register is kept over a call in this flavour, so the frames are all that there is. */
void live_user_stack(const struct thread *thread, live_visitor_t *visit, void *context)
{
    const struct trap_frame *registers = thread->frame;
    uintptr_t esp = registers->esp;
    uintptr_t top = esp >= USER_STACKS && esp < USER_END ? ROUND_UP(esp, USER_SLOT_AT(esp)) : esp;

    visit(context, 0, &registers->eip, 1);
    visit_stack(&(struct walk){thread->space, visit, context}, esp, registers->ebp, top);
}

void live_kernel_stack(const struct thread *thread, uintptr_t frame, live_visitor_t *visit,
                       void *context)
{
    if (frame)
        visit_stack(&(struct walk){NULL, visit, context}, frame, frame, (uintptr_t)thread->frame);
}

static uintptr_t port_in(const struct process *process)
{
    list_for_each (thread, &process->threads, struct thread, process_link) {
        if (thread->actor && port_of(thread->actor))
            return (uintptr_t)port_of(thread->actor);
    }
    return 0;
}

/* The port and the nodes come after a program's variables. */
void live_pages(const struct address_space *space, const struct process *process,
                live_visitor_t *visit, void *context)
{
    uintptr_t page, port = process ? port_in(process) : 0;

    for (int cursor = 0; (page = snapshot_next_page(space->directory, &cursor));) {
        bool has_port = port && page + PAGE_SIZE > port && page < space->data_end;

        visit_sparse(space_locate(space, page), page, has_port ? port : page + PAGE_SIZE, visit,
                     context);
    }
}

void live_kernel_memory(live_visitor_t *visit, void *context)
{
    const struct kernel_program *program = run.job->program;

    if (program)
        visit_range(&(struct walk){NULL, visit, context},
                    ROUND_DOWN((uintptr_t)program->data_start, 4), (uintptr_t)program->data_end);
    for (const struct kernel_block *block = blocks; block; block = block->next)
        visit(context, (uintptr_t)block->words, block->words, block->count);
}

void live_process(const struct process *process, live_visitor_t *visit, void *context)
{
    if (process->space)
        live_pages(process->space, process, visit, context);
    if (run.job->shared)
        live_pages(run.job->shared, NULL, visit, context);
    live_kernel_memory(visit, context);
    list_for_each (thread, &process->threads, struct thread, process_link) {
        visit(context, 0, (const uint32_t *)&thread->status, 1);
        visit(context, 0, (const uint32_t *)&thread->argument, 1);
        if (thread->state == THREAD_ENDED)
            continue;
        if (thread->space)
            live_user_stack(thread, visit, context);
        else
            live_kernel_stack(thread,
                              thread == current ? (uintptr_t)__builtin_frame_address(0)
                                                : thread->actor->frame,
                              visit, context);
    }
}

void live_hash(void *sum, uintptr_t address, const uint32_t *words, size_t count)
{
    uint32_t low = address, high = 0x9e3779b9U;

#pragma GCC unroll 8
    for (const uint32_t *end = words + count; words < end; words++)
        HASH_WORD(low, high, *words);
    *(uint64_t *)sum += hash64((uint64_t)high << 32 | low, count);
}

enum { IS_A_TYPE = 1 }; /* in the cell of an object's `type` */

static uintptr_t lowest_type = UINTPTR_MAX, highest_type;

void live_add_object(const sync_object_t *object, const struct sync_type *type)
{
    lowest_type = (uintptr_t)type < lowest_type ? (uintptr_t)type : lowest_type;
    highest_type = (uintptr_t)type > highest_type ? (uintptr_t)type : highest_type;
    *shadow_cell(PLANE_OBJECTS, place_of(&object->type)) = IS_A_TYPE;
}

static bool is_type(const uint32_t *word)
{
    const uintptr_t *cell = shadow_cell_if_any(PLANE_OBJECTS, physical((uintptr_t)word));

    return cell && *cell == IS_A_TYPE;
}

void live_without_notes(live_visitor_t *visit, void *context, uintptr_t address,
                        const uint32_t *words, size_t count)
{
    enum {
        KEPT = (offsetof(sync_object_t, next_held) - offsetof(sync_object_t, type)) / 4,
        ALL = (sizeof(sync_object_t) - offsetof(sync_object_t, type)) / 4,
    };
    size_t start = 0;

    for (size_t i = 0; i + ALL <= count; i++) {
        if (words[i] <= highest_type && words[i] >= lowest_type && is_type(&words[i])) {
            visit(context, address + 4 * start, words + start, i + KEPT - start);
            start = i + ALL;
            i = start - 1;
        }
    }
    visit(context, address + 4 * start, words + start, count - start);
}

void live_kernel_hash(void *sum, uintptr_t address, const uint32_t *words, size_t count)
{
    live_without_notes(live_hash, sum, address, words, count);
}

uint64_t live_own_stack_hash(uintptr_t frame)
{
    uint64_t sum = 0;

    if (current->space)
        live_user_stack(current, live_hash, &sum);
    else
        live_kernel_stack(current, frame, live_kernel_hash, &sum);
    return sum;
}
