#include "buffer.h"

static semaphore_t lock, room, goods;
static int used, putters, takers;
static int capacity;

static void pass_baton(void)
{
    if (putters > 0 && used < capacity) {
        putters--;
        up(&room);
    } else if (takers > 0 && used > 0) {
        takers--;
        up(&goods);
    } else {
        up(&lock);
    }
}

static void init(int slots, enum discipline discipline)
{
    (void)discipline;
    used = 0;
    putters = 0;
    takers = 0;
    capacity = slots;
    sem_init(&lock, 1);
    sem_init(&room, 0);
    sem_init(&goods, 0);
}

static void put(int item)
{
    down(&lock);
    if (used == capacity) {
        putters++;
        up(&lock);
        down(&room);
    }
    ring_store(item);
    used++;
    pass_baton();
}

static int take(void)
{
    down(&lock);
    if (used == 0) {
        takers++;
        up(&lock);
        down(&goods);
    }
    int item = ring_fetch();
    used--;
    pass_baton();
    return item;
}

static void destroy(void)
{
    sync_destroy(&lock);
    sync_destroy(&room);
    sync_destroy(&goods);
}

const struct buffer buffer_with_semaphores = {{"semaphore", NO_MONITOR, destroy}, init, put, take};
