#include "room.h"

static semaphore_t lock, may_read, may_write;
static int readers, writing, readers_waiting, writers_waiting;

static void admit_writer(void)
{
    if (writers_waiting > 0) {
        writers_waiting--;
        writing = 1;
        up(&may_write);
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
    if (writing) {
        readers_waiting++;
        up(&lock);
        down(&may_read);
        return;
    }
    readers++;
    up(&lock);
}

static void end_read(void)
{
    down(&lock);
    if (--readers == 0)
        admit_writer();
    up(&lock);
}

static void start_write(void)
{
    down(&lock);
    if (writing || readers > 0) {
        writers_waiting++;
        up(&lock);
        down(&may_write);
        return;
    }
    writing = 1;
    up(&lock);
}

static void end_write(void)
{
    down(&lock);
    writing = 0;
    for (; readers_waiting > 0; readers_waiting--) {
        readers++;
        up(&may_read);
    }
    if (readers == 0)
        admit_writer();
    up(&lock);
}

static void destroy(void)
{
    sync_destroy(&lock);
    sync_destroy(&may_read);
    sync_destroy(&may_write);
}

const struct room room_with_semaphores = {{"semaphore", NO_MONITOR, destroy},
                                          READERS_FIRST,
                                          init,
                                          start_read,
                                          end_read,
                                          start_write,
                                          end_write};
