/* The contents of a state: all that decides what can happen next, and as little else as can be.
 *
 * That is the live words of the machine, and the threads' control blocks. Nothing is chosen by what
 * it means, so nothing can be forgotten; what is left out is named here.
 *
 * What each thread has done and not yet released is part of it too. If two accesses can race, then
 * some run has one of them in that set when the other is made, so no race is lost when a search
 * takes two runs for one from here on. */
#include <process.h>
#include <state.h>

enum { KNOWN_MAX = 1 << 12 };

uint64_t *known_stacks(const struct actor *actor, bool is_renamed)
{
    static LASTING struct known {
        uint64_t version, hash;
    } known[KNOWN_MAX];
    uint64_t version = actor->version + 2 * actor->index + is_renamed;
    struct known *slot = &known[(uint32_t)version % KNOWN_MAX];

    if (slot->version != version)
        *slot = (struct known){version, 0};
    return &slot->hash;
}

/* Others change a stack only where it is shared, or where a waiter is linked into a queue. */
static uint64_t hash_stacks(const struct actor *actor)
{
    const struct thread *thread = actor->thread;
    uint64_t *known = known_stacks(actor, false);

    if (!*known || actor->shared_end || (thread->waiter && !gate_is_set(actor))) {
        *known = 0;
        live_kernel_stack(thread, actor->frame, live_kernel_hash, known);
        if (thread->space)
            live_user_stack(thread, live_hash, known);
    }
    return *known;
}

/* Its place in the run queue means nothing to the explorer. */
static uint64_t hash_thread(const struct thread *thread)
{
    const struct actor *actor = thread->actor;
    const uint32_t *words = (const uint32_t *)thread;
    enum {
        SAVED = offsetof(struct thread, saved_stack) / 4,
        LINK = offsetof(struct thread, run_link) / 4,
    };
    _Static_assert(SAVED < LINK, "the ranges below are in this order");
    uint64_t sum = actor->thread ? hash_stacks(actor) + buffer_hash(actor) : 0;

    live_hash(&sum, 1, words, SAVED);
    live_hash(&sum, 2, words + SAVED + 1, LINK - SAVED - 1);
    live_hash(&sum, 3, words + LINK + 2, sizeof *thread / 4 - LINK - 2);
    return hash64(sum, (uint64_t)uses_unreleased(actor) << 32 | clock_reads(actor));
}

static uint64_t hash_as_they_are(void)
{
    uint64_t sum = 0;

    live_kernel_memory(live_kernel_hash, &sum);
    live_hash(&sum, 0, (const uint32_t *)run.job, sizeof *run.job / 4);
    if (run.job->shared) /* which may have pages that no process has used lately */
        live_pages(run.job->shared, NULL, live_hash, &sum);
    list_for_each (process, &processes, struct process, link) {
        uint64_t memory = 0;

        if (process->space)
            live_pages(process->space, process, live_hash, &memory);
        sum += hash64(memory, process->pid);
        list_for_each (thread, &process->threads, struct thread, process_link)
            sum += hash_thread(thread);
    }
    return sum;
}

uint64_t contents_key(void)
{
    uint64_t sum = heap_hash();

    if (!alike_key(&sum))
        sum += hash_as_they_are();
    return hash64(hash64(sum, run.now), run.actor_count << 10 | run.strict_priorities << 9 |
                                            run.has_one_way << 8 | run.oddities);
}

uint64_t state_key(enum sameness sameness)
{
    return sameness == BY_HISTORY ? history_key() : contents_key();
}
