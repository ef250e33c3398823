/* Producers and consumers with semaphores. Two count, and one guards the ring.
 *
 * A thread gets its slot or its item before it takes `mutex`. The other way round, it would sleep
 * holding `mutex`, and keep out the only threads that could wake it. */
#include "buffer.h"

/* LAB 3 begins */
static semaphore_t free_slots;
static semaphore_t items;
static semaphore_t mutex;

static void init(int slots, enum discipline discipline)
{
    (void)discipline;
    sem_init(&free_slots, slots);
    sem_init(&items, 0);
    sem_init(&mutex, 1);
}

static void put(int item)
{
    down(&free_slots);
    down(&mutex);
    ring_store(item);
    up(&mutex);
    up(&items);
}

static int take(void)
{
    down(&items);
    down(&mutex);
    int item = ring_fetch();
    up(&mutex);
    up(&free_slots);
    return item;
}

static void destroy(void)
{
    sync_destroy(&free_slots);
    sync_destroy(&items);
    sync_destroy(&mutex);
}
/* LAB 3 ends */

const struct buffer buffer_with_semaphores = {{"semaphore", NO_MONITOR, destroy}, init, put, take};
