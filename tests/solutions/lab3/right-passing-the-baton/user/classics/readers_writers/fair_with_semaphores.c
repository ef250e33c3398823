#include "room.h"

static semaphore_t lock, may_read, may_write;
static int readers, writing, readers_waiting, writers_waiting;

static void pass_baton(bool readers_turn)
{
    if (readers_turn && readers_waiting > 0) {
        readers_waiting--;
        up(&may_read);
    } else if (readers == 0 && writers_waiting > 0) {
        writers_waiting--;
        up(&may_write);
    } else {
        up(&lock);
    }
}

static void init(enum discipline discipline)
{
    (void)discipline;
    readers = 0;
    writing = 0;
    readers_waiting = 0;
    writers_waiting = 0;
    sem_init(&lock, 1);
    sem_init(&may_read, 0);
    sem_init(&may_write, 0);
}

static void start_read(void)
{
    down(&lock);
    if (writing || writers_waiting > 0) {
        readers_waiting++;
        up(&lock);
        down(&may_read);
    }
    readers++;
    pass_baton(true);
}

static void end_read(void)
{
    down(&lock);
    readers--;
    pass_baton(false);
}

static void start_write(void)
{
    down(&lock);
    if (writing || readers > 0) {
        writers_waiting++;
        up(&lock);
        down(&may_write);
    }
    writing = 1;
    up(&lock);
}

static void end_write(void)
{
    down(&lock);
    writing = 0;
    pass_baton(true);
}

static void destroy(void)
{
    sync_destroy(&lock);
    sync_destroy(&may_read);
    sync_destroy(&may_write);
}

const struct room fair_room_with_semaphores = {{"fair_semaphore", NO_MONITOR, destroy},
                                               NOBODY_STARVES,
                                               init,
                                               start_read,
                                               end_read,
                                               start_write,
                                               end_write};
