/* Happens-before, kept as vector clocks. Each actor has one, and so has each lock and atomic
 * variable. A release copies the actor's knowledge into the lock, and an acquire copies it out. */
#include <table.h>

enum { LOCKS_MAX = 8192, POOL_WORDS = 1 << 18 };

struct lock_clock {
    int length, capacity;
    uint32_t *entries;
};

static LASTING uint32_t (*actor_clocks)[ACTORS_MAX];
static LASTING struct table numbers;
static LASTING struct lock_clock *lock_clocks;
static LASTING uint32_t *pool;
static LASTING int pool_used;

void order_reserve(void)
{
    table_reserve(&numbers, LOCKS_MAX, "8,192 locks and atomic variables");
    explore_reserve(&actor_clocks, ACTORS_MAX * sizeof *actor_clocks);
    explore_reserve(&lock_clocks, LOCKS_MAX * sizeof *lock_clocks);
    explore_reserve(&pool, POOL_WORDS * sizeof *pool);
}

void order_begin_run(void)
{
    table_empty(&numbers);
    pool_used = 0;
}

void order_add_actor(const struct actor *actor)
{
    for (int i = 0; i < actor->index; i++)
        actor_clocks[i][actor->index] = actor_clocks[actor->index][i] = 0;
    actor_clocks[actor->index][actor->index] = 1;
}

const uint32_t *order_clock(const struct actor *actor)
{
    return actor_clocks[actor->index];
}

static void join(uint32_t *into, const uint32_t *from, int length)
{
    for (int i = 0; i < length; i++)
        if (from[i] > into[i])
            into[i] = from[i];
}

void order_acquire(const struct actor *actor, const void *what)
{
    int number = table_find(&numbers, (uintptr_t)what);

    if (number >= 0)
        join(actor_clocks[actor->index], lock_clocks[number].entries, lock_clocks[number].length);
}

static void lengthen(struct lock_clock *clock)
{
    if (clock->capacity < run.actor_count) {
        uint32_t *entries = pool + pool_used;

        clock->capacity = 2 * run.actor_count;
        if ((pool_used += clock->capacity) > POOL_WORDS)
            run_stop_at_limit("the memory for vector clocks");
        for (int i = 0; i < clock->length; i++)
            entries[i] = clock->entries[i];
        clock->entries = entries;
    }
    while (clock->length < run.actor_count)
        clock->entries[clock->length++] = 0;
}

void order_release(const struct actor *actor, const void *what)
{
    bool is_new;
    struct lock_clock *clock = &lock_clocks[table_add(&numbers, (uintptr_t)what, &is_new)];

    if (is_new)
        *clock = (struct lock_clock){0};
    if (clock->length < run.actor_count)
        lengthen(clock);
    join(clock->entries, actor_clocks[actor->index], run.actor_count);
    actor_clocks[actor->index][actor->index]++;
}

void order_hand_over(const struct actor *from, const struct actor *to)
{
    join(actor_clocks[to->index], actor_clocks[from->index], run.actor_count);
    actor_clocks[from->index][from->index]++;
}
