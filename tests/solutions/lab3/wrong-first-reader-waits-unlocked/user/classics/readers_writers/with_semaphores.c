#include "room.h"

static semaphore_t lock, empty;
static int readers;

static void init(enum discipline discipline)
{
    (void)discipline;
    readers = 0;
    sem_init(&lock, 1);
    sem_init(&empty, 1);
}

static void start_read(void)
{
    down(&lock);
    bool first = ++readers == 1;
    up(&lock);
    if (first)
        down(&empty);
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
    down(&empty);
}

static void end_write(void)
{
    up(&empty);
}

static void destroy(void)
{
    sync_destroy(&lock);
    sync_destroy(&empty);
}

const struct room room_with_semaphores = {{"semaphore", NO_MONITOR, destroy},
                                          READERS_FIRST,
                                          init,
                                          start_read,
                                          end_read,
                                          start_write,
                                          end_write};
