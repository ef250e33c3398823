#include <inherit.h>
#include <sched.h>
#include <wait.h>

/* LAB 6 begins */
static int priority_due(struct thread *thread)
{
    int priority = thread->base_priority;

    /* Such a queue is in order of priority, so only its first waiter matters. */
    list_for_each (queue, &thread->lenders, wait_queue_t, heir_link) {
        if (!list_empty(&queue->waiters) && wait_queue_first(queue)->thread->priority > priority)
            priority = wait_queue_first(queue)->thread->priority;
    }
    return priority;
}

void inherit_refresh(struct thread *thread)
{
    /* Follow the chain of waits for as long as something changes: that ends even in a deadlock. */
    while (thread && priority_due(thread) != thread->priority) {
        struct waiter *waiter = thread->waiter;

        sched_set_priority(thread, priority_due(thread));
        if (!waiter || !waiter->queue->lends_priority)
            return;
        wait_rerank(waiter, -thread->priority);
        thread = waiter->queue->heir;
    }
}

void inherit_set_heir(wait_queue_t *queue, struct thread *heir)
{
    core_lock(&sched_lock);
    struct thread *former = queue->heir;
    if (former)
        list_remove(&queue->heir_link);
    if (heir)
        list_push_back(&heir->lenders, &queue->heir_link);
    queue->heir = heir;
    inherit_refresh(heir);
    inherit_refresh(former);
    core_unlock(&sched_lock);
}
/* LAB 6 ends */
