#include "room.h"

static semaphore_t turnstile, lock, drained;
static int entered, left, writer_waits;

static void init(enum discipline discipline)
{
    (void)discipline;
    entered = 0;
    left = 0;
    writer_waits = 0;
    sem_init(&turnstile, 1);
    sem_init(&lock, 1);
    sem_init(&drained, 0);
}

static void start_read(void)
{
    down(&turnstile);
    entered++;
    up(&turnstile);
}

static void end_read(void)
{
    down(&lock);
    left++;
    if (writer_waits && left == entered) {
        writer_waits = 0;
        up(&drained);
    }
    up(&lock);
}

static void start_write(void)
{
    down(&turnstile);
    down(&lock);
    bool wait = left != entered;
    writer_waits = wait;
    up(&lock);
    if (wait)
        down(&drained);
}

static void end_write(void)
{
    up(&turnstile);
}

static void destroy(void)
{
    sync_destroy(&turnstile);
    sync_destroy(&lock);
    sync_destroy(&drained);
}

const struct room fair_room_with_semaphores = {{"fair_semaphore", NO_MONITOR, destroy},
                                               NOBODY_STARVES,
                                               init,
                                               start_read,
                                               end_read,
                                               start_write,
                                               end_write};
