#include <bounded_queue.h>
#include <brief.h>
#include <kmalloc.h>
#include <object.h>

static void release(void *object)
{
    bounded_queue_t *queue = object;

    kfree(queue->ring);
}

const struct sync_type bounded_queue_type = {
    .name = "bounded queue",
    .size = sizeof(bounded_queue_t),
    .in_use = monitor_in_use,
    .release = release,
};

int bounded_queue_init(bounded_queue_t *queue, int capacity)
{
    size_t bytes;

    *queue = (bounded_queue_t){.capacity = capacity};
    monitor_init_brief(&queue->monitor, &bounded_queue_type, SIGNAL_URGENT, queue->cv,
                       BOUNDED_QUEUE_CONDITIONS);
    if (capacity < 1)
        return sync_misuse(queue, -E_INVAL, "made a bounded queue with a capacity below 1");
    if (__builtin_mul_overflow(capacity, sizeof *queue->ring, &bytes))
        return -E_NO_MEM;
    queue->ring = kmalloc(bytes);
    return queue->ring ? 0 : -E_NO_MEM;
}

int bounded_queue_put(bounded_queue_t *queue, intptr_t item, timeout_t timeout)
{
    int result = 0;
    monitor_enter(&queue->monitor);
    if (!queue->closed && queue->size == queue->capacity)
        result = cond_wait_timed(&queue->cv[BOUNDED_QUEUE_CAN_PUT], timeout);
    if (result == 0 && queue->closed)
        result = -E_CLOSED;
    if (result == 0) {
        queue->ring[(queue->oldest + queue->size++) % queue->capacity] = item;
        cond_signal(&queue->cv[BOUNDED_QUEUE_CAN_TAKE]);
    }
    monitor_leave(&queue->monitor);
    return result;
}

int bounded_queue_take(bounded_queue_t *queue, intptr_t *item, timeout_t timeout)
{
    int result = 0;
    monitor_enter(&queue->monitor);
    if (!queue->closed && queue->size == 0)
        result = cond_wait_timed(&queue->cv[BOUNDED_QUEUE_CAN_TAKE], timeout);
    if (result == 0 && queue->size == 0)
        result = -E_CLOSED;
    if (result == 0) {
        int slot = queue->oldest;
        queue->oldest = (slot + 1) % queue->capacity;
        queue->size--;
        cond_signal(&queue->cv[BOUNDED_QUEUE_CAN_PUT]);
        if (item != NULL)
            *item = queue->ring[slot];
    }
    monitor_leave(&queue->monitor);
    return result;
}

int bounded_queue_size(bounded_queue_t *queue)
{
    monitor_enter(&queue->monitor);
    int size = queue->size;
    monitor_leave(&queue->monitor);
    return size;
}

int bounded_queue_close(bounded_queue_t *queue)
{
    monitor_enter(&queue->monitor);
    queue->closed = true;
    brief_signal_all(&queue->cv[BOUNDED_QUEUE_CAN_PUT]);
    brief_signal_all(&queue->cv[BOUNDED_QUEUE_CAN_TAKE]);
    monitor_leave(&queue->monitor);
    return 0;
}
