/* Blocks from malloc and kmalloc: where each came from, and which have been freed.
 *
 * If a freed block were given out again at once, a late use of it would look like a use by its next
 * owner. So its heap gets it back only when no word of the program points into it any more. */
#include <backtrace.h>
#include <inside.h>
#include <process.h>
#include <space.h>
#include <string.h>

/* A search for pointers waits for so many frees, or for one to each so many words that it reads. */
enum { FREES_PER_SWEEP = 4, WORDS_PER_FREE = 1024 };

struct heap {
    struct block **blocks; /* by address */
    int count, room;
    uintptr_t start, end;
    struct block *freed; /* the latest first */
};

struct user {
    struct heap *heap;
    uint32_t allocated_at; /* its own entry in what it knows */
};
ACTOR_PART(struct user, user_of)

static int allocations, frees_until_sweep = FREES_PER_SWEEP;
static bool has_freed;
static uint64_t freed_hash;

int heap_allocations(void)
{
    return allocations;
}

bool heap_has_freed(void)
{
    return has_freed;
}

uint64_t heap_hash(void)
{
    return freed_hash;
}

bool heap_spans(const struct actor *actor, uintptr_t address)
{
    if (rule_holds(RULE_FOLLOWED) && current->space)
        return address >= ROUND_UP(current->space->data_end, PAGE_SIZE) &&
               address < current->space->heap_end;
    return address >= user_of(actor)->heap->start && address < user_of(actor)->heap->end;
}

/* How many blocks begin at or below the address. */
static int count_below(const struct heap *heap, uintptr_t address)
{
    int low = 0, high = heap->count;

    while (low < high) {
        int middle = (low + high) / 2;

        if (heap->blocks[middle]->start <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct block *heap_block_below(const struct actor *actor, uintptr_t address)
{
    int count = count_below(user_of(actor)->heap, address);

    return count > 0 ? user_of(actor)->heap->blocks[count - 1] : NULL;
}

const struct block *heap_block_at(const struct actor *actor, uintptr_t address)
{
    const struct block *block =
        address < user_of(actor)->heap->end ? heap_block_below(actor, address) : NULL;

    return block && address - block->start < block->size ? block : NULL;
}

/* The one that begins there, which is made if there is none. */
static struct block *block_for(struct heap *heap, uintptr_t start, size_t size)
{
    int place = count_below(heap, start);

    if (place == 0 || heap->blocks[place - 1]->start != start) {
        struct block **old = heap->blocks;

        if (heap->count == heap->room)
            heap->blocks = memcpy(run_alloc((heap->room = 2 * heap->room + 8) * sizeof *old), old,
                                  heap->count * sizeof *old);
        memmove(heap->blocks + place + 1, heap->blocks + place,
                (heap->count++ - place) * sizeof *old);
        heap->blocks[place++] = run_alloc(sizeof **old);
    }
    heap->blocks[place - 1]->start = start;
    heap->blocks[place - 1]->size = size;
    if (!heap->end || start < heap->start)
        heap->start = start;
    if (start + size > heap->end)
        heap->end = start + size;
    return heap->blocks[place - 1];
}

static void remove_block(struct heap *heap, uintptr_t start)
{
    int place = count_below(heap, start);

    if (place > 0 && heap->blocks[place - 1]->start == start)
        memmove(heap->blocks + place - 1, heap->blocks + place,
                (heap->count-- - place) * sizeof *heap->blocks);
}

/* A child's heap never gets back what its parent had freed. */
void heap_inherit(struct actor *actor, const struct actor *creator)
{
    struct heap *old = creator ? user_of(creator)->heap : NULL;

    user_of(actor)->heap = old && creator->pid == actor->pid ? old : run_alloc(sizeof *old);
    for (int i = 0; old && user_of(actor)->heap != old && i < old->count; i++)
        *block_for(user_of(actor)->heap, old->blocks[i]->start, old->blocks[i]->size) =
            *old->blocks[i];
}

void heap_allocated(uintptr_t address, size_t size, uintptr_t pc)
{
    struct actor *actor = acting();
    const struct block *old = heap_block_at(actor, address);
    size_t kept = old && old->start == address && !old->freed_by ? old->size : 0; /* by realloc */

    *block_for(user_of(actor)->heap, address, size) =
        (struct block){.start = address, .pc = pc, .size = size, .has_uses_kept = uses_are_kept()};
    allocations++;
    user_of(actor)->allocated_at = actor->knows.entries[actor->index];
    idle_forget(actor);
    if (size > kept)
        tell_memory(ACT_ALLOCATES, actor, 0, address + kept, size - kept, pc);
}

static void find_pointers(void *total, uintptr_t address, const uint32_t *words, size_t count)
{
    const struct actor *actor = acting();

    (void)address;
    *(size_t *)total += count;
    for (size_t i = 0; i < count; i++) {
        struct block *block = (struct block *)heap_block_at(actor, words[i]);

        if (block && block->freed_by)
            block->is_pointed_to = true;
    }
}

static void sweep(struct heap *heap)
{
    size_t words = 0;

    for (struct block *block = heap->freed; block; block = block->next_freed)
        block->is_pointed_to = false;
    live_process(current->process, find_pointers, &words);
    frees_until_sweep = FREES_PER_SWEEP + (int)(words / WORDS_PER_FREE);
}

/* The oldest that may go. */
static uintptr_t reclaim(struct heap *heap)
{
    struct block **oldest = NULL;

    for (struct block **link = &heap->freed; *link; link = &(*link)->next_freed)
        if (!(*link)->is_pointed_to)
            oldest = link;
    if (!oldest)
        return 0;
    const struct block *block = *oldest;

    *oldest = block->next_freed;
    remove_block(heap, block->start);
    uses_forget(block->start, block->size, NULL, 0);
    freed_hash -= hash64(block->start, 0);
    return block->start;
}

uintptr_t heap_free(uintptr_t address, size_t size, uintptr_t pc)
{
    struct actor *actor = acting();
    struct heap *heap = user_of(actor)->heap;

    tell_memory(ACT_FREES, actor, 0, address, size, pc);
    if (buffer_overlaps(actor, address, size))
        buffer_drain(actor);
    uses_forget(address, size, "frees memory", pc);
    if (--frees_until_sweep <= 0)
        sweep(heap);
    struct block *block = block_for(heap, address, size);

    block->freed_by = actor;
    block->freed_at = pc;
    block->is_pointed_to = has_freed = true;
    block->next_freed = heap->freed;
    heap->freed = block;
    block->allocations = allocations;
    for_each_actor (other)
        if (user_of(other)->allocated_at > vector_entry(&actor->knows, other->index))
            block->allocations = -1;
    memset((void *)address, 0, size); /* what it held is no part of any state from now on */
    freed_hash += hash64(address, 0);
    idle_forget(actor);
    return reclaim(heap);
}

void explore_allocated(void *memory, size_t size)
{
    if (!run.job || !memory)
        return;
    for (size_t i = 0; i < (size + 3) / 4; i++) /* leftovers would tell equal states apart */
        ((uint32_t *)memory)[i] = 0;
    live_add_block(memory, size);
    if (acting() && run.job->program)
        heap_allocated((uintptr_t)memory, size, backtrace_site(current));
}

void *explore_freeing(void *memory, size_t size)
{
    struct actor *actor = explorer_enter();

    if (!run.job)
        return memory;
    live_remove_block(memory);
    if (actor && actor->thread && run.job->program && !rule_holds(RULE_NO_LIFETIMES))
        return (void *)heap_free((uintptr_t)memory, size, backtrace_site(current));
    if (actor)
        remove_block(user_of(actor)->heap, (uintptr_t)memory);
    uses_forget((uintptr_t)memory, size, NULL, 0);
    return memory;
}

bool explore_find_block(const struct process *process, uintptr_t address, uintptr_t *start,
                        size_t *size, uintptr_t *pc)
{
    for_each_actor (actor) {
        const struct block *block =
            actor->pid == process->pid ? heap_block_at(actor, address) : NULL;

        if (block && block->pc) {
            *start = block->start;
            *size = block->size;
            *pc = block->pc;
            return true;
        }
    }
    return false;
}
