#include "buffer.h"

static semaphore_t lock, spaces, items;

static void init(int slots, enum discipline discipline)
{
    (void)discipline;
    sem_init(&lock, 1);
    sem_init(&spaces, slots);
    sem_init(&items, 0);
}

static void put(int item)
{
    down(&lock);
    down(&spaces);
    ring_store(item);
    up(&lock);
    up(&items);
}

static int take(void)
{
    down(&items);
    down(&lock);
    int item = ring_fetch();
    up(&lock);
    up(&spaces);
    return item;
}

static void destroy(void)
{
    sync_destroy(&lock);
    sync_destroy(&spaces);
    sync_destroy(&items);
}

const struct buffer buffer_with_semaphores = {{"semaphore", NO_MONITOR, destroy}, init, put, take};
