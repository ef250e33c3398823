/* A delay queue in an automatic monitor: an item comes out at its time, earliest first. `take` is
 * written twice, with automatic waits and with the guarded loop. Neither way needs a signal, not
 * even when an earlier item must cut a taker's sleep short. */
#include <assert.h>
#include <automatic.h>
#include <heap.h>
#include <stdio.h>
#include <thread.h>

struct schedule {
    auto_monitor_t monitor; /* guards `items` */
    struct heap items;      /* the key of each is its time */
};

static bool is_empty(const struct schedule *queue)
{
    return queue->items.root == NULL;
}

static nanos_t first_time(const struct schedule *queue)
{
    return is_empty(queue) ? TIME_NEVER : queue->items.root->key;
}

static void put(struct schedule *queue, struct heap_node *item, nanos_t time)
{
    auto_enter(&queue->monitor);
    heap_insert(&queue->items, item, time);
    auto_leave(&queue->monitor);
}

static struct heap_node *remove_first_and_leave(struct schedule *queue)
{
    struct heap_node *item = queue->items.root;

    heap_remove(&queue->items, item);
    auto_leave(&queue->monitor);
    return item;
}

/* One wait does it all, because the deadline is worked out again whenever the queue changes. */
static struct heap_node *take_with_wait(struct schedule *queue)
{
    auto_enter(&queue->monitor);
    auto_sleep_until(&queue->monitor, first_time(queue));
    return remove_first_and_leave(queue);
}

/* Each arm is a reason not to take yet. When the loop ends, no reason is left. */
static struct heap_node *take_with_loop(struct schedule *queue)
{
    auto_enter(&queue->monitor);
    guarded_loop {
        guarded_arm (is_empty(queue))
            auto_wait(&queue->monitor, !is_empty(queue));
        guarded_arm (!is_empty(queue) && time_now() < first_time(queue))
            auto_wait_until(&queue->monitor, is_empty(queue), first_time(queue));
    }
    return remove_first_and_leave(queue);
}

/* The trial: two takers are asleep until a distant item when two earlier ones arrive. */

enum { TAKERS = 2 };

static struct schedule agenda;
static struct heap_node *(*take)(struct schedule *);

static int taker(void *taken)
{
    struct heap_node *item = take(&agenda);

    assert(time_now() >= item->key);
    *(struct heap_node **)taken = item;
    return 0;
}

static void trial(const char *name)
{
    struct heap_node distant, soon[TAKERS], *taken[TAKERS];
    int takers[TAKERS];

    for (int i = 0; i < TAKERS; i++)
        takers[i] = thread_create(taker, &taken[i]);
    thread_settle();
    put(&agenda, &distant, time_after(3600 * SECOND));
    thread_settle();
    put(&agenda, &soon[0], time_after(20 * MILLISECOND));
    put(&agenda, &soon[1], time_after(10 * MILLISECOND));
    for (int i = 0; i < TAKERS; i++)
        assert(thread_join(takers[i], NULL) == 0);
    assert(time_now() < distant.key);
    assert(taken[0] != taken[1] && agenda.items.root == &distant);
    heap_remove(&agenda.items, &distant);
    cprintf("%s: both early items came out, and neither before its time\n", name);
}

int main(void)
{
    assert(auto_init(&agenda.monitor) == 0);
    take = take_with_wait;
    trial("automatic wait");
    take = take_with_loop;
    trial("guarded loop");
    return sync_destroy(&agenda);
}
