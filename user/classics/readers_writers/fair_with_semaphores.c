/* Readers and writers with semaphores, where nobody starves.
 *
 * This is the readers-first room with a turnstile in front of it. Everyone passes the turnstile in
 * order of arrival, and stands in it until the room admits them. So while a writer waits no new
 * reader gets by, and the room drains. */
#include "room.h"

/* LAB 3 begins */
static semaphore_t turnstile; /* 1 while nobody stands in it */

static void init(enum discipline discipline)
{
    room_with_semaphores.init(discipline);
    sem_init(&turnstile, 1);
}

static void start_read(void)
{
    down(&turnstile);
    room_with_semaphores.start_read();
    up(&turnstile);
}

static void end_read(void)
{
    room_with_semaphores.end_read();
}

static void start_write(void)
{
    down(&turnstile);
    room_with_semaphores.start_write();
    up(&turnstile);
}

static void end_write(void)
{
    room_with_semaphores.end_write();
}

static void destroy(void)
{
    sync_destroy(&turnstile);
    room_with_semaphores.solution.destroy();
}
/* LAB 3 ends */

const struct room fair_room_with_semaphores = {{"fair_semaphore", NO_MONITOR, destroy},
                                               NOBODY_STARVES,
                                               init,
                                               start_read,
                                               end_read,
                                               start_write,
                                               end_write};
