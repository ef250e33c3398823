#include "buffer.h"

static semaphore_t put_lock, take_lock, spaces, items;

static void init(int slots, enum discipline discipline)
{
    (void)discipline;
    sem_init(&put_lock, 1);
    sem_init(&take_lock, 1);
    sem_init(&spaces, slots);
    sem_init(&items, 0);
}

static void put(int item)
{
    down(&put_lock);
    down(&spaces);
    ring_store(item);
    up(&items);
    up(&put_lock);
}

static int take(void)
{
    down(&take_lock);
    down(&items);
    int item = ring_fetch();
    up(&spaces);
    up(&take_lock);
    return item;
}

static void destroy(void)
{
    sync_destroy(&put_lock);
    sync_destroy(&take_lock);
    sync_destroy(&spaces);
    sync_destroy(&items);
}

const struct buffer buffer_with_semaphores = {{"semaphore", NO_MONITOR, destroy}, init, put, take};
