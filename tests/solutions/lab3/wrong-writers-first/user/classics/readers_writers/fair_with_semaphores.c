#include "room.h"

static semaphore_t lock, empty, writer_lock, gate;
static int readers, writers;

static void init(enum discipline discipline)
{
    (void)discipline;
    readers = 0;
    writers = 0;
    sem_init(&lock, 1);
    sem_init(&empty, 1);
    sem_init(&writer_lock, 1);
    sem_init(&gate, 1);
}

static void start_read(void)
{
    down(&gate);
    down(&lock);
    if (++readers == 1)
        down(&empty);
    up(&lock);
    up(&gate);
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
    down(&writer_lock);
    if (++writers == 1)
        down(&gate);
    up(&writer_lock);
    down(&empty);
}

static void end_write(void)
{
    up(&empty);
    down(&writer_lock);
    if (--writers == 0)
        up(&gate);
    up(&writer_lock);
}

static void destroy(void)
{
    sync_destroy(&lock);
    sync_destroy(&empty);
    sync_destroy(&writer_lock);
    sync_destroy(&gate);
}

const struct room fair_room_with_semaphores = {{"fair_semaphore", NO_MONITOR, destroy},
                                               NOBODY_STARVES,
                                               init,
                                               start_read,
                                               end_read,
                                               start_write,
                                               end_write};
