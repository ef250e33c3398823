#include <inherit.h>
#include <sched.h>
#include <wait.h>

static int due(struct thread *thread)
{
    int best = thread->base_priority;
    list_for_each (queue, &thread->lenders, wait_queue_t, heir_link) {
        if (!list_empty(&queue->waiters) && wait_queue_first(queue)->thread->priority > best)
            best = wait_queue_first(queue)->thread->priority;
    }
    return best;
}

void inherit_refresh(struct thread *thread)
{
    struct thread *start = thread;
    while (thread != NULL) {
        int priority = due(thread);
        sched_set_priority(thread, priority);
        struct waiter *waiter = thread->waiter;
        if (waiter == NULL || !waiter->queue->lends_priority)
            return;
        wait_rerank(waiter, -priority);
        thread = waiter->queue->heir;
        if (thread == start)
            return;
    }
}

void inherit_set_heir(wait_queue_t *queue, struct thread *heir)
{
    core_lock(&sched_lock);
    struct thread *old = queue->heir;
    if (old != NULL)
        list_remove(&queue->heir_link);
    queue->heir = heir;
    if (heir != NULL)
        list_push_back(&heir->lenders, &queue->heir_link);
    inherit_refresh(old);
    inherit_refresh(heir);
    core_unlock(&sched_lock);
}
