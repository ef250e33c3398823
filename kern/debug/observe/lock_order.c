/* Finds lock orders that could deadlock.
 *
 * Whenever a thread asks for a lock while it holds another, that order is noted. A cycle of orders
 * is a deadlock waiting for its schedule: each thread gets its first lock, and waits for its
 * second. Unless the threads cannot all be there at once, because they hold a gate: a lock that two
 * of them need, or a semaphore with fewer permits than they need between them.
 *
 * An order from a semaphore is unsure until the thread gives the permit back: only that shows that
 * it was holding a lock, and had not simply been sent a signal. */
#include <backtrace.h>
#include <cpu.h>
#include <layout.h>
#include <observers.h>
#include <string.h>

enum { ORDERS_MAX = 2048, BUCKETS = 256 };

static LASTING struct order orders[ORDERS_MAX];
static LASTING int buckets[BUCKETS]; /* the latest order from each lock, or from one like it */
static int order_count;

/* The buckets are never cleared, so what one says counts only if the order agrees. */
static int first_in_bucket(int serial)
{
    int index = buckets[serial % BUCKETS];

    return index < order_count && orders[index].from.serial % BUCKETS == serial % BUCKETS ? index
                                                                                          : -1;
}

/* The first order from the lock, in its bucket from `index` on; or NULL. */
static struct order *next_from(int serial, int index)
{
    while (index >= 0 && orders[index].from.serial != serial)
        index = orders[index].next;
    return index >= 0 ? &orders[index] : NULL;
}

#define for_each_order_from(order, serial)                                                         \
    for (struct order *order = next_from(serial, first_in_bucket(serial)); order;                  \
         order = next_from(serial, order->next))

static bool includes(const struct holds *held, int serial)
{
    for (int i = 0; i < held->count; i++)
        if (held->each[i].serial == serial)
            return true;
    return false;
}

static bool includes_all(const struct holds *held, const struct holds *part)
{
    for (int i = 0; i < part->count; i++)
        if (!includes(held, part->each[i].serial))
            return false;
    return true;
}

/* Whether a thread could hold `held` while others stand at each order of the chain. */
static bool can_join(const struct holds *held, const struct order *chain)
{
    for (int i = 0; i < held->count; i++) {
        int holders = 1;

        for (const struct order *order = chain; order; order = order->before)
            holders += includes(&order->held, held->each[i].serial);
        if (holders > held->each[i].permits)
            return false;
    }
    return true;
}

/* Searches breadth first, so as to find the shortest cycle, and goes on from each lock once. */
static void look_for_cycle(struct order *start)
{
    static unsigned search;
    struct order *last = start;

    search++;
    start->before = start->next_to_visit = NULL;
    for (struct order *chain = start; chain; chain = chain->next_to_visit) {
        if (chain->to.serial == start->from.serial) {
            warn_of_cycle(chain);
            return;
        }
        for_each_order_from (order, chain->to.serial) {
            if (order->search == search)
                break;
            if (order->standing != ORDER_SURE || !can_join(&order->held, chain))
                continue;
            order->search = search;
            order->before = chain;
            order->next_to_visit = NULL;
            last = last->next_to_visit = order;
        }
    }
}

/* An order is nothing new if it has been seen with these gates, or with only some of them. */
static bool is_known(int from, int to, const struct holds *held)
{
    for_each_order_from (order, from) {
        if (order->to.serial == to && includes_all(held, &order->held))
            return true;
    }
    return false;
}

static struct order *add(const struct hold *from, const sync_object_t *to, const struct holds *held)
{
    if (order_count == ORDERS_MAX) /* start afresh: the orders that matter will come again */
        order_count = 0;
    struct order *order = &orders[order_count];

    order->next = first_in_bucket(from->serial);
    order->from = *from;
    order->to = *to;
    if (!to->user_address) /* so that the copy is called by the name of the original's variable */
        order->to.user_address = (uintptr_t)to;
    order->asked_at = backtrace_blame(current);
    memcpy(order->thread, current->name, NAME_SIZE);
    order->held = *held;
    order->standing = from->is_semaphore ? ORDER_UNSURE : ORDER_SURE;
    order->search = 0;
    buckets[from->serial % BUCKETS] = order_count++;
    return order;
}

void order_note(const struct holds *held, sync_object_t *lock)
{
    int to = object_serial(lock);

    for (const struct hold *from = held->each; from < held->each + held->count; from++) {
        if (from->permits > 1 || from->serial == to || is_known(from->serial, to, held))
            continue;
        struct order *order = add(from, lock, held);

        if (order->standing == ORDER_SURE)
            look_for_cycle(order);
    }
}

void order_confirm(int serial)
{
    for_each_order_from (order, serial) {
        if (order->standing == ORDER_UNSURE) {
            order->standing = ORDER_SURE;
            look_for_cycle(order);
        }
    }
}

void order_retract(int serial)
{
    for_each_order_from (order, serial) {
        order->standing = ORDER_VOID;
    }
}
