#include "room.h"

static semaphore_t lock, empty, turnstile;
static int readers;

static void init(enum discipline discipline)
{
    (void)discipline;
    readers = 0;
    sem_init(&lock, 1);
    sem_init(&empty, 1);
    sem_init(&turnstile, 1);
}

static void start_read(void)
{
    down(&turnstile);
    down(&lock);
    if (++readers == 1)
        down(&empty);
    up(&lock);
    up(&turnstile);
}

static void end_read(void)
{
    down(&lock);
    if (--readers == 0)
        up(&empty);
    up(&lock);
}

static void start_write(void)
{
    down(&turnstile);
    down(&empty);
}

static void end_write(void)
{
    up(&empty);
    up(&turnstile);
}

static void destroy(void)
{
    sync_destroy(&lock);
    sync_destroy(&empty);
    sync_destroy(&turnstile);
}

const struct room fair_room_with_semaphores = {{"fair_semaphore", NO_MONITOR, destroy},
                                               NOBODY_STARVES,
                                               init,
                                               start_read,
                                               end_read,
                                               start_write,
                                               end_write};
