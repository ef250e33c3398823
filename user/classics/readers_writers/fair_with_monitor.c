/* Readers and writers with a monitor, where nobody starves.
 *
 * Each takes a ticket, and they go in in that order. Readers with tickets in a row are in the room
 * together. Waiters are ranked by ticket, so a signal goes to the one whose turn is next.
 * Invariant: !writing || readers == 0. */
#include "room.h"

/* LAB 3 4 5 begins */
static monitor_t room; /* guards the variables below */
static bool writing;
static int readers;
static int next_ticket, turn;

enum { MAY_ENTER /* it is the waiter's turn, and the room can take it */, CONDITIONS };

static void init(enum discipline discipline)
{
    writing = false;
    readers = next_ticket = turn = 0;
    monitor_init_as(&room, CONDITIONS, discipline);
}

static void wait_for_turn(bool alone)
{
    int ticket = next_ticket++;

    while (ticket != turn || writing || (alone && readers > 0))
        cond_wait_ranked(&room.cv[MAY_ENTER], ticket, FOREVER);
    turn++;
}

static void start_read(void)
{
    monitor_enter(&room);
    wait_for_turn(false);
    readers++;
    cond_signal(&room.cv[MAY_ENTER]); /* the next in turn may be a reader too */
    monitor_leave(&room);
}

static void end_read(void)
{
    monitor_enter(&room);
    if (--readers == 0)
        cond_signal(&room.cv[MAY_ENTER]);
    monitor_leave(&room);
}

static void start_write(void)
{
    monitor_enter(&room);
    wait_for_turn(true);
    writing = true;
    monitor_leave(&room);
}

static void end_write(void)
{
    monitor_enter(&room);
    writing = false;
    cond_signal(&room.cv[MAY_ENTER]);
    monitor_leave(&room);
}

static void destroy(void)
{
    sync_destroy(&room);
}
/* LAB 3 4 5 ends */

/* LAB 3 4 5 has: enum { RIGHT_UNDER = UNDER(SIGNAL_URGENT) }; */
enum { RIGHT_UNDER = UNDER_ANY };

const struct room fair_room_with_monitor = {{"fair_monitor", RIGHT_UNDER, destroy},
                                            NOBODY_STARVES,
                                            init,
                                            start_read,
                                            end_read,
                                            start_write,
                                            end_write};
