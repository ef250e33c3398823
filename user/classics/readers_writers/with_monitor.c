/* Readers and writers with a monitor, readers first.
 *
 * Each wait is in a loop and each signal comes last, so it is right under every discipline.
 * Invariant: !writing || readers == 0. */
#include "room.h"

/* LAB 3 4 5 begins */
static monitor_t room; /* guards the variables below */
static bool writing;
static int readers; /* in the room */
static int waiting_readers;

enum {
    MAY_READ,  /* !writing */
    MAY_WRITE, /* !writing && readers == 0 && waiting_readers == 0 */
    CONDITIONS
};

static void init(enum discipline discipline)
{
    writing = false;
    readers = waiting_readers = 0;
    monitor_init_as(&room, CONDITIONS, discipline);
}

static void start_read(void)
{
    monitor_enter(&room);
    waiting_readers++;
    while (writing)
        cond_wait(&room.cv[MAY_READ]);
    waiting_readers--;
    readers++;
    cond_signal(&room.cv[MAY_READ]); /* each reader lets the next one in */
    monitor_leave(&room);
}

static void end_read(void)
{
    monitor_enter(&room);
    if (--readers == 0 && waiting_readers == 0)
        cond_signal(&room.cv[MAY_WRITE]);
    monitor_leave(&room);
}

static void start_write(void)
{
    monitor_enter(&room);
    while (writing || readers > 0 || waiting_readers > 0)
        cond_wait(&room.cv[MAY_WRITE]);
    writing = true;
    monitor_leave(&room);
}

static void end_write(void)
{
    monitor_enter(&room);
    writing = false;
    cond_signal(&room.cv[waiting_readers > 0 ? MAY_READ : MAY_WRITE]);
    monitor_leave(&room);
}

static void destroy(void)
{
    sync_destroy(&room);
}
/* LAB 3 4 5 ends */

/* LAB 3 4 5 has: enum { RIGHT_UNDER = UNDER(SIGNAL_URGENT) }; */
enum { RIGHT_UNDER = UNDER_ANY };

const struct room room_with_monitor = {{"monitor", RIGHT_UNDER, destroy},
                                       READERS_FIRST,
                                       init,
                                       start_read,
                                       end_read,
                                       start_write,
                                       end_write};
