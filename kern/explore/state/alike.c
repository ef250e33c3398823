/* Threads that are alike. Two states that differ only in which of them is where are one state.
 *
 * Each thread gets a signature: a hash of its stacks and its control block, in which its own
 * addresses count from the start of its stack, and of the places that point to it. A key has the
 * sum of the signatures, so it does not depend on which thread has which. Threads of different
 * functions, or with different values that matter, simply have different signatures.
 *
 * The links of lists are left out. What their order means is said apart: a waiter's place in its
 * queue, unless any waiter of that queue may be woken first. runtime/gather.c makes sure that the
 * program does not tell its threads apart by their ids. */
#include <condition.h>
#include <process.h>
#include <state.h>
#include <trap_frame.h>
#include <wait.h>

enum { ALIKE_MAX = 60 };

/* Of the key that is being made. */
static LASTING struct {
    const struct actor *reader; /* whose words are being hashed, or NULL */
    uint64_t sum, signatures[ALIKE_MAX];
    uint64_t pinned; /* the actors that must keep their places */
    int8_t ranks[ALIKE_MAX], twins[ALIKE_MAX];
    bool is_alike, points_to_another; /* the second is of the reader */
} key;

bool threads_are_alike(void)
{
    return reduction_holds(RULE_ALIKE) && !rule_holds(RULE_IN_ORDER);
}

static uintptr_t kernel_stack_of(const struct thread *thread)
{
    return ROUND_DOWN((uintptr_t)thread, KERNEL_STACK_SLOT);
}

/* The word as it would be if the reader were any other thread. `at` is where it stands. */
static uint32_t renamed(uint32_t word, uintptr_t at)
{
    const struct actor *reader = key.reader;

    if (reader && word - reader->stack < reader->stack_size)
        return word - reader->stack + USER_LARGE_STACKS;
    if (reader && word - kernel_stack_of(reader->thread) < KERNEL_STACK_SLOT)
        return word % KERNEL_STACK_SLOT + KERNEL_STACKS;
    if (word < KERNEL_STACKS) /* the explorer's own records */
        return run_owns(word) ? MEMORY_MAX : word;
    list_for_each (thread, &run.job->first->threads, struct thread, process_link) {
        const struct actor *actor = thread->actor;
        uintptr_t offset = word - actor->stack;

        if (word - kernel_stack_of(thread) < KERNEL_STACK_SLOT && word != (uintptr_t)thread)
            return KERNEL_STACKS; /* a link */
        if (word != (uintptr_t)thread && offset >= actor->stack_size)
            continue;
        if (!thread->argument) /* the first thread is like no other */
            return word;
        if (reader) {
            key.pinned |= 1ULL << actor->index | 1ULL << reader->index;
            key.points_to_another = true;
            return word;
        }
        key.signatures[actor->index] += hash64(at, word == (uintptr_t)thread ? 0 : offset);
        return USER_LARGE_STACKS;
    }
    return word;
}

ALWAYS_INLINE void hash_renamed(uintptr_t address, const uint32_t *words, size_t count,
                                bool is_kernels)
{
    uint32_t low = key.reader && address >= KERNEL_STACKS ? renamed(address, 0) : address;
    uint32_t high = 0x9e3779b9U;

    for (const uint32_t *at = words, *end = words + count; at < end; at++) {
        uint32_t word = *at;

        if (unlikely(word >= (is_kernels ? MEMORY_MAX : USER_LARGE_STACKS)) &&
            (word < USER_START || word - USER_LARGE_STACKS < USER_MAIN_STACK - USER_LARGE_STACKS))
            word = renamed(word, address + 4 * (at - words));
        HASH_WORD(low, high, word);
    }
    key.sum += hash64((uint64_t)high << 32 | low, count);
}

static void visit_user(void *unused, uintptr_t address, const uint32_t *words, size_t count)
{
    (void)unused;
    hash_renamed(address, words, count, false);
}

static void visit_kernel(void *unused, uintptr_t address, const uint32_t *words, size_t count)
{
    (void)unused;
    hash_renamed(address, words, count, true);
}

static void visit_objects(void *unused, uintptr_t address, const uint32_t *words, size_t count)
{
    live_without_notes(visit_kernel, unused, address, words, count);
}

/* A waiter's neighbours change without its running, so its links are cut for the moment. */
static uint64_t hash_stacks(const struct actor *actor)
{
    struct thread *thread = actor->thread;
    uint64_t *known = known_stacks(actor, true);

    if (*known && !actor->shared_end)
        return *known;
    struct waiter *waiter = thread->waiter;
    list_link_t links = waiter ? waiter->link : (list_link_t){0};

    key.points_to_another = false;
    key.reader = actor;
    key.sum = 0;
    if (waiter)
        waiter->link = (list_link_t){0};
    live_kernel_stack(thread, actor->frame, visit_kernel, NULL);
    if (waiter)
        waiter->link = links;
    live_user_stack(thread, visit_user, NULL);
    *known = key.points_to_another ? 0 : key.sum;
    return key.sum;
}

static int place_in_queue(const struct actor *actor)
{
    const struct waiter *waiter = actor->thread->waiter;
    const sync_object_t *object = waiter ? waiter->queue->object : NULL;
    int place = 0;

    if (!waiter || (object && object->type == &condition_type && call_is_posix(actor)))
        return 0;
    for (const list_link_t *link = &waiter->link; link != &waiter->queue->waiters;
         link = link->prev)
        place++;
    return place;
}

/* What its control block has beyond this is its id, or changes only when that is used. */
static uint64_t hash_thread(const struct thread *thread)
{
    const struct actor *actor = thread->actor;
    uint64_t hash = hash64((uintptr_t)thread->argument, thread->signals_blocked);

    hash = hash64(hash, (uint64_t)(uintptr_t)thread->held << 32 | (uintptr_t)thread->returned_from);
    hash =
        hash64(hash, (uint64_t)thread->status << 32 | thread->state << 16 | thread->alerts << 8 |
                         thread->detached << 4 | thread->has_joiner << 3 | thread->has_signal << 2);
    hash = hash64(hash, (uint64_t)uses_unreleased(actor) << 32 | clock_reads(actor));
    if (actor->thread)
        hash = hash64(hash64(hash, hash_stacks(actor) + buffer_hash(actor)), place_in_queue(actor));
    if (actor->shared_end || !thread->argument)
        key.pinned |= 1ULL << actor->index;
    return hash;
}

static void rank_actors(void)
{
    int order[ALIKE_MAX];

    for (int actor = 0; actor < run.actor_count; actor++) {
        int place = actor;

        for (; place > CLOCK + 1 && key.signatures[order[place - 1]] > key.signatures[actor];
             place--)
            order[place] = order[place - 1];
        order[place] = actor;
    }
    for (int rank = 0; rank < run.actor_count; rank++) {
        bool has_twin =
            rank > CLOCK + 1 && key.signatures[order[rank]] == key.signatures[order[rank - 1]];

        key.ranks[order[rank]] = (int8_t)rank;
        key.twins[order[rank]] = (int8_t)(has_twin ? order[rank - 1] : -1);
    }
}

bool alike_key(uint64_t *sum)
{
    const struct process *process = run.job->first;

    key.is_alike = threads_are_alike() && run.actor_count <= ALIKE_MAX && process &&
                   process->space && !run.is_disturbed && run.job->processes == 1 &&
                   !run.job->shared;
    if (!key.is_alike)
        return false;
    key.pinned = 0;
    for (int actor = 0; actor < run.actor_count; actor++)
        key.signatures[actor] = 0;
    list_for_each (thread, &process->threads, struct thread, process_link)
        key.signatures[thread->actor->index] = hash_thread(thread);
    key.reader = NULL;
    key.sum = 0;
    live_kernel_memory(visit_objects, NULL);
    live_pages(process->space, process, visit_user, NULL);
    for (int actor = CLOCK + 1; actor < run.actor_count; actor++) {
        key.signatures[actor] += (key.pinned >> actor & 1) * actor;
        key.sum += hash64(key.signatures[actor], 1);
    }
    rank_actors();
    *sum += key.sum;
    return true;
}

int state_rank(int actor)
{
    return key.is_alike ? key.ranks[actor] : actor;
}

int state_twin(int actor)
{
    return key.is_alike ? key.twins[actor] : -1;
}
