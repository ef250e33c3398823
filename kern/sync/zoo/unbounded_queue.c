#include <kmalloc.h>
#include <object.h>
#include <unbounded_queue.h>

struct entry {
    list_link_t link;
    intptr_t item;
};

static void remove_oldest(unbounded_queue_t *queue, intptr_t *item)
{
    struct entry *entry = container_of(queue->items.next, struct entry, link);

    if (item)
        *item = entry->item;
    list_remove(&entry->link);
    queue->size--;
    kfree(entry);
}

static void release(void *object)
{
    unbounded_queue_t *queue = object;

    while (queue->size > 0)
        remove_oldest(queue, NULL);
}

const struct sync_type unbounded_queue_type = {
    .name = "unbounded queue",
    .size = sizeof(unbounded_queue_t),
    .in_use = monitor_in_use,
    .release = release,
};

int unbounded_queue_init(unbounded_queue_t *queue)
{
    monitor_init_brief(&queue->monitor, &unbounded_queue_type, SIGNAL_URGENT, &queue->not_empty, 1);
    list_init(&queue->items);
    queue->size = 0;
    return 0;
}

int unbounded_queue_put(unbounded_queue_t *queue, intptr_t item)
{
    /* LAB 5 */
    struct entry *entry = kmalloc(sizeof *entry);

    if (!entry)
        return -E_NO_MEM;
    entry->item = item;

    monitor_enter(&queue->monitor);
    list_push_back(&queue->items, &entry->link);
    queue->size++;
    cond_signal(&queue->not_empty);
    monitor_leave(&queue->monitor);
    return 0;
}

int unbounded_queue_take(unbounded_queue_t *queue, intptr_t *item, timeout_t timeout)
{
    /* LAB 5 */
    int result = 0;

    monitor_enter(&queue->monitor);
    if (queue->size == 0) /* `if` is enough: under signal-urgent nobody can cut in */
        result = cond_wait_timed(&queue->not_empty, timeout);
    if (result == 0)
        remove_oldest(queue, item);
    monitor_leave(&queue->monitor);
    return result;
}

int unbounded_queue_size(unbounded_queue_t *queue)
{
    monitor_enter(&queue->monitor);
    int size = queue->size;
    monitor_leave(&queue->monitor);
    return size;
}
