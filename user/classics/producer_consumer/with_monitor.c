/* Producers and consumers with a monitor.
 *
 * Under Hoare's discipline each `while` could be an `if`. Under Mesa's a newcomer can get in
 * between the signal and the waiter, and take the slot or the item first.
 * Invariant: 0 <= count <= capacity, and the ring holds `count` items. */
#include "buffer.h"

/* LAB 3 5 7 begins */
static monitor_t buffer; /* guards `count` and the ring */
static int count;
static int capacity;

enum { NOT_FULL /* count < capacity */, NOT_EMPTY /* count > 0 */, CONDITIONS };

static void init(int slots, enum discipline discipline)
{
    count = 0;
    capacity = slots;
    monitor_init_as(&buffer, CONDITIONS, discipline);
}

static void put(int item)
{
    monitor_enter(&buffer);
    while (count == capacity)
        cond_wait(&buffer.cv[NOT_FULL]);
    ring_store(item);
    count++;
    cond_signal(&buffer.cv[NOT_EMPTY]);
    monitor_leave(&buffer);
}

static int take(void)
{
    monitor_enter(&buffer);
    while (count == 0)
        cond_wait(&buffer.cv[NOT_EMPTY]);
    int item = ring_fetch();
    count--;
    cond_signal(&buffer.cv[NOT_FULL]);
    monitor_leave(&buffer);
    return item;
}

static void destroy(void)
{
    sync_destroy(&buffer);
}
/* LAB 3 5 7 ends */

/* LAB 3 5 7 has: enum { RIGHT_UNDER = UNDER(SIGNAL_URGENT) }; */
enum { RIGHT_UNDER = UNDER_ANY };

const struct buffer buffer_with_monitor = {{"monitor", RIGHT_UNDER, destroy}, init, put, take};
