#include <atomic_counter.h>

#include <object.h>
#include <wait.h>

/* Lives on the waiter's stack, guarded by the counter's lock. */
struct watch {
    struct heap_node node;
    wait_queue_t queue;
    bool in_heap;
};

static bool counter_in_use(void *object)
{
    atomic_counter_t *counter = object;

    spin_lock(&counter->lock);
    bool in_use = counter->waiters > 0;
    spin_unlock(&counter->lock);
    return in_use;
}

const struct sync_type atomic_counter_type = {
    .name = "counter",
    .size = sizeof(atomic_counter_t),
    .in_use = counter_in_use,
};

int counter_init(atomic_counter_t *counter, int value)
{
    *counter = (atomic_counter_t){0};
    sync_object_init(&counter->object, &atomic_counter_type);
    return counter_set(counter, value);
}

/* Stores the value and restores the invariant. The caller holds the lock. */
static void change(atomic_counter_t *counter, int value)
{
    counter->value = value;
    while (counter->waiting.root != NULL && counter->waiting.root->key < value) {
        struct watch *watch = container_of(counter->waiting.root, struct watch, node);

        heap_remove(&counter->waiting, &watch->node);
        watch->in_heap = false;
        if (wait_queue_wake(&watch->queue)) /* from here on, `watch` may be gone */
            counter->waiters--;
    }
}

int counter_set(atomic_counter_t *counter, int value)
{
    if (value < 0)
        return sync_misuse(counter, -E_INVAL, "gave a counter a negative value");
    spin_lock(&counter->lock);
    change(counter, value);
    spin_unlock(&counter->lock);
    return 0;
}

int counter_get(atomic_counter_t *counter)
{
    spin_lock(&counter->lock);
    int value = counter->value;
    spin_unlock(&counter->lock);
    return value;
}

int counter_increment(atomic_counter_t *counter)
{
    spin_lock(&counter->lock);
    if (counter->value == COUNTER_MAX) {
        spin_unlock(&counter->lock);
        return sync_misuse(counter, -E_OVERFLOW, "overflowed a counter");
    }
    int value = counter->value + 1;
    change(counter, value);
    spin_unlock(&counter->lock);
    return value;
}

static void withdraw(atomic_counter_t *counter, struct watch *watch)
{
    spin_lock(&counter->lock);
    if (watch->in_heap)
        heap_remove(&counter->waiting, &watch->node);
    counter->waiters--;
    spin_unlock(&counter->lock);
}

int counter_wait_above(atomic_counter_t *counter, int threshold, timeout_t timeout)
{
    struct watch watch = {.in_heap = true};

    wait_queue_init(&watch.queue, &counter->object);
    spin_lock(&counter->lock);
    if (counter->value > threshold) {
        spin_unlock(&counter->lock);
        return 0;
    }
    heap_insert(&counter->waiting, &watch.node, threshold);
    counter->waiters++;
    int result = wait_block(&watch.queue, &counter->lock, timeout);
    if (result != 0)
        withdraw(counter, &watch);
    return result;
}
