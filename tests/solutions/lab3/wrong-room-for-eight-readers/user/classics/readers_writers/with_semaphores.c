#include "room.h"

static semaphore_t places, writers;

static void init(enum discipline discipline)
{
    (void)discipline;
    sem_init(&places, 8);
    sem_init(&writers, 1);
}

static void start_read(void)
{
    down(&places);
}

static void end_read(void)
{
    up(&places);
}

static void start_write(void)
{
    down(&writers);
    for (int i = 0; i < 8; i++)
        down(&places);
}

static void end_write(void)
{
    for (int i = 0; i < 8; i++)
        up(&places);
    up(&writers);
}

static void destroy(void)
{
    sync_destroy(&places);
    sync_destroy(&writers);
}

const struct room room_with_semaphores = {{"semaphore", NO_MONITOR, destroy},
                                          READERS_FIRST,
                                          init,
                                          start_read,
                                          end_read,
                                          start_write,
                                          end_write};
