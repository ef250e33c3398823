/* Readers and writers with semaphores, readers first.
 * The readers hold the room as a group: the first one in takes it, and the last one out frees it.
 */
#include "room.h"

/* LAB 3 begins */
static semaphore_t empty; /* 1 while nobody is in the room */
static semaphore_t mutex; /* guards `readers` */
static int readers;

static void init(enum discipline discipline)
{
    (void)discipline;
    readers = 0;
    sem_init(&empty, 1);
    sem_init(&mutex, 1);
}

static void start_read(void)
{
    down(&mutex);
    if (++readers == 1)
        down(&empty); /* still holding `mutex`, so later readers wait behind this one */
    up(&mutex);
}

static void end_read(void)
{
    down(&mutex);
    if (--readers == 0)
        up(&empty);
    up(&mutex);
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
    sync_destroy(&empty);
    sync_destroy(&mutex);
}
/* LAB 3 ends */

const struct room room_with_semaphores = {{"semaphore", NO_MONITOR, destroy},
                                          READERS_FIRST,
                                          init,
                                          start_read,
                                          end_read,
                                          start_write,
                                          end_write};
