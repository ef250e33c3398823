#include <delay_queue.h>
#include <kmalloc.h>
#include <object.h>

struct entry {
    struct heap_node by_time;
    struct map_node by_id;
    intptr_t item;
};

static struct entry *earliest(delay_queue_t *queue)
{
    return queue->size > 0 ? container_of(queue->by_time.root, struct entry, by_time) : NULL;
}

static void remove_entry(delay_queue_t *queue, struct entry *entry, intptr_t *item)
{
    if (item)
        *item = entry->item;
    heap_remove(&queue->by_time, &entry->by_time);
    map_remove(&queue->by_id, &entry->by_id);
    queue->size--;
    kfree(entry);
}

static void release(void *object)
{
    delay_queue_t *queue = object;

    while (queue->size > 0)
        remove_entry(queue, earliest(queue), NULL);
}

const struct sync_type delay_queue_type = {
    .name = "delay queue",
    .size = sizeof(delay_queue_t),
    .in_use = monitor_in_use,
    .release = release,
};

int delay_queue_init(delay_queue_t *queue)
{
    *queue = (delay_queue_t){0};
    monitor_init_brief(&queue->monitor, &delay_queue_type, SIGNAL_URGENT, queue->cv,
                       DELAY_QUEUE_CONDITIONS);
    return 0;
}

static int add_entry(delay_queue_t *queue, intptr_t item, nanos_t time, delay_id_t *id)
{
    struct entry *entry = kmalloc(sizeof *entry);

    if (!entry)
        return -E_NO_MEM;
    entry->item = item;
    heap_insert(&queue->by_time, &entry->by_time, time);
    map_insert(&queue->by_id, &entry->by_id, ++queue->last_id);
    queue->size++;
    if (id)
        *id = queue->last_id;
    if (entry == earliest(queue))
        cond_signal(&queue->cv[DELAY_QUEUE_CHANGED]);
    return 0;
}

int delay_queue_put(delay_queue_t *queue, intptr_t item, nanos_t time, delay_id_t *id)
{
    monitor_enter(&queue->monitor);
    int result = queue->closed ? -E_CLOSED : add_entry(queue, item, time, id);
    monitor_leave(&queue->monitor);
    return result;
}

static bool is_ready(delay_queue_t *queue)
{
    return queue->size > 0 ? earliest(queue)->by_time.key <= time_now() : queue->closed;
}

/* Waits until no taker is ahead of the caller.
 *
 * If the queue is ready, those ahead are on their way out, and may leave an item over. So a try
 * must not fail yet: the caller first lets them catch up, whatever its deadline. */
static int wait_for_front(delay_queue_t *queue, timeout_t timeout)
{
    condvar_t *caught_up = &queue->cv[DELAY_QUEUE_CAUGHT_UP];

    if (queue->has_front && (is_ready(queue) || cond_has_waiters(caught_up)))
        cond_wait(caught_up);
    return queue->has_front ? cond_wait_timed(&queue->cv[DELAY_QUEUE_FRONT_FREE], timeout) : 0;
}

/* The front taker's wait. */
static int wait_until_ready(delay_queue_t *queue, timeout_t timeout)
{
    while (!is_ready(queue)) {
        if (cond_has_waiters(&queue->cv[DELAY_QUEUE_CAUGHT_UP])) {
            cond_signal(&queue->cv[DELAY_QUEUE_CAUGHT_UP]);
            continue;
        }
        bool due_in_time = queue->size > 0 && earliest(queue)->by_time.key <= timeout.deadline;
        timeout_t nap = timeout;
        if (due_in_time)
            nap.deadline = earliest(queue)->by_time.key;

        int result = cond_wait_timed(&queue->cv[DELAY_QUEUE_CHANGED], nap);
        if (result != 0 && !(result == -E_TIMEOUT && due_in_time))
            return result;
    }
    return 0;
}

/* Passes the front place to the oldest taker. By the time that signal returns, the takers have had
 * all that was ready for them. */
static void leave_front(delay_queue_t *queue)
{
    queue->has_front = false;
    cond_signal(&queue->cv[DELAY_QUEUE_FRONT_FREE]);
    cond_signal(&queue->cv[DELAY_QUEUE_CAUGHT_UP]);
}

int delay_queue_take(delay_queue_t *queue, intptr_t *item, timeout_t timeout)
{
    monitor_enter(&queue->monitor);
    int result = wait_for_front(queue, timeout);
    if (result == 0) {
        queue->has_front = true;
        result = wait_until_ready(queue, timeout);
        if (result == 0 && queue->size == 0)
            result = -E_CLOSED;
        if (result == 0)
            remove_entry(queue, earliest(queue), item);
        leave_front(queue);
    }
    monitor_leave(&queue->monitor);
    return result;
}

static int cancel_entry(delay_queue_t *queue, struct entry *entry, intptr_t *item)
{
    if (!entry)
        return -E_NOT_FOUND;
    bool was_earliest = entry == earliest(queue);
    remove_entry(queue, entry, item);
    if (was_earliest)
        cond_signal(&queue->cv[DELAY_QUEUE_CHANGED]);
    return 0;
}

int delay_queue_cancel(delay_queue_t *queue, delay_id_t id, intptr_t *item)
{
    monitor_enter(&queue->monitor);
    struct map_node *node = map_find(&queue->by_id, id);
    int result = cancel_entry(queue, node ? container_of(node, struct entry, by_id) : NULL, item);
    monitor_leave(&queue->monitor);
    return result;
}

int delay_queue_cancel_earliest(delay_queue_t *queue, intptr_t *item)
{
    monitor_enter(&queue->monitor);
    int result = cancel_entry(queue, earliest(queue), item);
    monitor_leave(&queue->monitor);
    return result;
}

int delay_queue_size(delay_queue_t *queue)
{
    monitor_enter(&queue->monitor);
    int size = queue->size;
    monitor_leave(&queue->monitor);
    return size;
}

int delay_queue_close(delay_queue_t *queue)
{
    monitor_enter(&queue->monitor);
    queue->closed = true;
    cond_signal(&queue->cv[DELAY_QUEUE_CHANGED]);
    monitor_leave(&queue->monitor);
    return 0;
}
