/* The state of a run: all that decides what can happen next, and as little else as can be.
 *
 * It is the program's memory, the live words of each stack, the threads' control blocks, and all
 * that the kernel has allocated. Nothing is chosen by what it means, so nothing can be forgotten;
 * what is left out, such as a note for reports, is named here.
 *
 * What each thread has done and not yet released is part of it too. If two accesses can race, then
 * some run has one of them in that set when the other is made, so no race is lost when a search
 * takes two runs for one from here on. */
#include <detect.h>
#include <process.h>
#include <space.h>
#include <trap_frame.h>

extern char kernel_read_only_end[];

static struct kernel_block {
    struct kernel_block *next;
    const uint32_t *words;
    size_t count;
} * blocks;

static uint64_t toggles;

void state_add_block(const void *memory, size_t size)
{
    struct kernel_block *block = run_alloc(sizeof *block);

    *block = (struct kernel_block){blocks, memory, (size + 3) / 4};
    blocks = block;
}

void state_remove_block(const void *memory)
{
    struct kernel_block **link = &blocks;

    while (*link && (*link)->words != memory)
        link = &(*link)->next;
    if (*link)
        *link = (*link)->next;
}

void state_toggle(uintptr_t token, int sign)
{
    toggles += sign * hash64(token, 0);
}

struct walk {
    const struct address_space *space; /* NULL for the kernel's memory */
    state_visitor_t *visit;
    void *context;
};

/* A page of a user's stack that is not mapped has never been used. */
static void visit_range(const struct walk *walk, uintptr_t start, uintptr_t end)
{
    if (!walk->space && start < end)
        walk->visit(walk->context, start, (const uint32_t *)start, (end - start) / 4);
    for (uintptr_t at = ROUND_DOWN(start, 4), next; walk->space && at < end; at = next) {
        const uint32_t *words = space_locate(walk->space, at);

        next = ROUND_DOWN(at, PAGE_SIZE) + PAGE_SIZE;
        if (words)
            walk->visit(walk->context, at, words, ((next < end ? next : end) - at) / 4);
    }
}

bool frame_is_private(const struct address_space *space, uintptr_t pc, uint32_t *dead_words)
{
    enum { LENGTH = 7, NO_OP = 0x801f0f };
    const uint8_t *code = pc < (uintptr_t)kernel_read_only_end && pc >= PAGE_SIZE ? (uint8_t *)pc
                          : space && pc >= USER_START && pc % PAGE_SIZE <= PAGE_SIZE - LENGTH
                              ? space_locate(space, pc)
                              : NULL;

    if (!code || (code[0] | code[1] << 8 | code[2] << 16) != NO_OP)
        return false;
    __builtin_memcpy(dead_words, code + 3, sizeof *dead_words);
    return true;
}

/* From `start` to `top`. If the chain of frames from `frame` breaks off, the rest counts as live.
 */
static void visit_stack(const struct walk *walk, uintptr_t start, uintptr_t frame, uintptr_t top)
{
    while (frame >= start && frame + 8 <= top && frame % 4 == 0 &&
           frame % PAGE_SIZE < PAGE_SIZE - 4) {
        const uintptr_t *link = walk->space ? space_locate(walk->space, frame) : (void *)frame;
        uint32_t dead = 0;

        if (!link || link[0] < frame + 8 || link[0] > top)
            break;
        for (frame_is_private(walk->space, link[1], &dead); dead;) {
            int word = 31 - __builtin_clz(dead);
            uintptr_t address = link[0] - 4 * (word + 1);

            dead ^= 1U << word;
            if (address >= frame + 8) {
                visit_range(walk, start, address);
                start = address + 4;
            }
        }
        frame = link[0];
    }
    visit_range(walk, start, top);
}

/* No register is kept over a call in this flavour, so the frames are all that there is. */
static void visit_user_stack(const struct thread *thread, state_visitor_t *visit, void *context)
{
    const struct trap_frame *registers = thread->frame;
    uintptr_t esp = registers->esp;
    uintptr_t top = esp >= USER_STACKS && esp < USER_END ? ROUND_UP(esp, USER_SLOT_AT(esp)) : esp;

    visit(context, 0, &registers->eip, 1);
    visit_stack(&(struct walk){thread->space, visit, context}, esp, registers->ebp, top);
}

static void visit_kernel_stack(const struct thread *thread, uintptr_t frame, state_visitor_t *visit,
                               void *context)
{
    if (frame)
        visit_stack(&(struct walk){NULL, visit, context}, frame, frame, (uintptr_t)thread->frame);
}

static uintptr_t port_of(const struct process *process)
{
    list_for_each (thread, &process->threads, struct thread, process_link) {
        if (thread->actor && thread->actor->port)
            return (uintptr_t)thread->actor->port;
    }
    return 0;
}

static bool is_zeros(const uint32_t *w)
{
    return !(w[0] | w[1] | w[2] | w[3] | w[4] | w[5] | w[6] | w[7] | w[8] | w[9] | w[10] | w[11] |
             w[12] | w[13] | w[14] | w[15]);
}

/* Most of a page is zeros. Runs of them are left out. */
static void visit_page(const uint32_t *words, uintptr_t page, uintptr_t end, state_visitor_t *visit,
                       void *context)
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

/* The port is the last of a program's variables. */
static void visit_pages(const struct address_space *space, uintptr_t port, state_visitor_t *visit,
                        void *context)
{
    uintptr_t page;

    for (int cursor = 0; (page = snapshot_next_page(space->directory, &cursor));) {
        bool has_port = port && page + PAGE_SIZE > port && page < port + sizeof(struct port);

        visit_page(space_locate(space, page), page, has_port ? port : page + PAGE_SIZE, visit,
                   context);
    }
}

static void visit_kernel_memory(state_visitor_t *visit, void *context)
{
    const struct kernel_program *program = run.job->program;

    if (program)
        visit_range(&(struct walk){NULL, visit, context},
                    ROUND_DOWN((uintptr_t)program->data_start, 4), (uintptr_t)program->data_end);
    for (const struct kernel_block *block = blocks; block; block = block->next)
        visit(context, (uintptr_t)block->words, block->words, block->count);
}

void state_visit(const struct process *process, state_visitor_t *visit, void *context)
{
    if (process->space)
        visit_pages(process->space, port_of(process), visit, context);
    if (run.job->shared)
        visit_pages(run.job->shared, 0, visit, context);
    visit_kernel_memory(visit, context);
    list_for_each (thread, &process->threads, struct thread, process_link) {
        visit(context, 0, (const uint32_t *)&thread->status, 1);
        visit(context, 0, (const uint32_t *)&thread->argument, 1);
        if (thread->state == THREAD_ENDED)
            continue;
        if (thread->space)
            visit_user_stack(thread, visit, context);
        else
            visit_kernel_stack(thread,
                               thread == current ? (uintptr_t)__builtin_frame_address(0)
                                                 : thread->actor->frame,
                               visit, context);
    }
}

/* Multiply with carry: one multiplication a word, and 64 bits of state. The ranges are summed, so
 * their order makes no difference. */
static void hash_words(void *sum, uintptr_t address, const uint32_t *words, size_t count)
{
    uint32_t low = address, high = 0x9e3779b9U;

#pragma GCC unroll 8
    for (const uint32_t *end = words + count; words < end; words++)
        __asm__("xorl %2, %%eax; mull %3; addl %1, %%eax; adcl $0, %%edx; movl %%edx, %1"
                : "+a"(low), "+r"(high)
                : "m"(*words), "r"(0xfffb6e25U)
                : "edx", "cc");
    *(uint64_t *)sum += hash64((uint64_t)high << 32 | low, count);
}

/* The end of a sync_object_t is for reports. */
static void hash_kernel_words(void *sum, uintptr_t address, const uint32_t *words, size_t count)
{
    enum {
        KEPT = (offsetof(sync_object_t, next_held) - offsetof(sync_object_t, type)) / 4,
        ALL = (sizeof(sync_object_t) - offsetof(sync_object_t, type)) / 4,
    };
    size_t start = 0;

    for (size_t i = 0; i + ALL <= count; i++) {
        if (words[i] - PAGE_SIZE < (uintptr_t)kernel_read_only_end && objects_is_type(&words[i])) {
            hash_words(sum, address + 4 * start, words + start, i + KEPT - start);
            start = i + ALL;
            i = start - 1;
        }
    }
    hash_words(sum, address + 4 * start, words + start, count - start);
}

uint64_t state_hash_own_stack(uintptr_t frame)
{
    uint64_t sum = 0;

    if (current->space)
        visit_user_stack(current, hash_words, &sum);
    else
        visit_kernel_stack(current, frame, hash_kernel_words, &sum);
    return sum;
}

/* Others change a stack only where it is shared, or where a waiter is linked into a queue. */
static uint64_t hash_stacks(struct actor *actor)
{
    const struct thread *thread = actor->thread;

    if (!actor->stack_hash || actor->shared_end || (thread->waiter && !gate_is_set(actor))) {
        actor->stack_hash = 0;
        visit_kernel_stack(thread, actor->frame, hash_kernel_words, &actor->stack_hash);
        if (thread->space)
            visit_user_stack(thread, hash_words, &actor->stack_hash);
    }
    return actor->stack_hash;
}

/* Its place in the run queue means nothing to the explorer. */
static uint64_t hash_thread(const struct thread *thread)
{
    struct actor *actor = thread->actor;
    const uint32_t *words = (const uint32_t *)thread;
    enum {
        SAVED = offsetof(struct thread, saved_stack) / 4,
        LINK = offsetof(struct thread, run_link) / 4,
    };
    _Static_assert(SAVED < LINK, "the ranges below are in this order");
    uint64_t sum = actor->thread ? hash_stacks(actor) + buffer_hash(actor) : 0;

    hash_words(&sum, 1, words, SAVED);
    hash_words(&sum, 2, words + SAVED + 1, LINK - SAVED - 1);
    hash_words(&sum, 3, words + LINK + 2, sizeof *thread / 4 - LINK - 2);
    return hash64(sum, (uint64_t)actor->unreleased << 32 | actor->clock_reads);
}

uint64_t state_hash(void)
{
    uint64_t sum = toggles;

    visit_kernel_memory(hash_kernel_words, &sum);
    hash_words(&sum, 0, (const uint32_t *)run.job, sizeof *run.job / 4);
    if (run.job->shared) /* which may have pages that no process has used lately */
        visit_pages(run.job->shared, 0, hash_words, &sum);
    list_for_each (process, &processes, struct process, link) {
        uint64_t memory = 0;

        if (process->space)
            visit_pages(process->space, port_of(process), hash_words, &memory);
        sum += hash64(memory, process->pid);
        list_for_each (thread, &process->threads, struct thread, process_link)
            sum += hash_thread(thread);
    }
    return hash64(hash64(sum, run.now), run.actor_count << 5 | run.strict_priorities << 4 |
                                            run.has_one_way << 3 | run.woke_spuriously << 2 |
                                            run.failed_weakly << 1 | run.has_leapt);
}
