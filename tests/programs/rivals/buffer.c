#include "../../../user/classics/producer_consumer/harness.h"
#include "rivals.h"

static semaphore_t free_slots, items, putting, taking;

static void put(int item)
{
    down(&free_slots);
    down(&putting);
    ring_store(item);
    up(&putting);
    up(&items);
}

static int take(void)
{
    down(&items);
    down(&taking);
    int item = ring_fetch();
    up(&taking);
    up(&free_slots);
    return item;
}

static int take_stale(void)
{
    static int first;
    int item = take();

    return first ? first : (first = item);
}

#define RIVAL(name, extra_slots, putters, take)                                                    \
    static void name##_init(int slots, enum discipline discipline)                                 \
    {                                                                                              \
        (void)discipline;                                                                          \
        sem_init(&free_slots, slots + (extra_slots));                                              \
        sem_init(&items, 0);                                                                       \
        sem_init(&putting, putters);                                                               \
        sem_init(&taking, 1);                                                                      \
    }                                                                                              \
    static const struct buffer name = {                                                            \
        {#name, NO_MONITOR, destroy_nothing}, name##_init, put, take};

RIVAL(two_locks, 0, 1, take)
RIVAL(slot_wasted, -1, 1, take)
RIVAL(slot_too_many, 1, 1, take)
RIVAL(unlocked_put, 0, 2, take)
RIVAL(stale_item, 0, 1, take_stale)

const struct rival buffer_rivals[] = {
    {&producer_consumer, &two_locks.solution},     {&producer_consumer, &slot_wasted.solution},
    {&producer_consumer, &slot_too_many.solution}, {&producer_consumer, &unlocked_put.solution},
    {&producer_consumer, &stale_item.solution},    {0},
};
