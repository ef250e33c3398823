/* Hands each event to those that have a use for it: reports, warnings and the trace. */
#include <backtrace.h>
#include <cpu.h>
#include <explore_hooks.h>
#include <observers.h>
#include <wait.h>

int object_serial(sync_object_t *object)
{
    static int last;
    int none = 0;

    if (unlikely(!object->serial)) /* if two CPUs get here at once, the first one's number stays */
        __atomic_compare_exchange_n(&object->serial, &none,
                                    __atomic_add_fetch(&last, 1, __ATOMIC_RELAXED), false,
                                    __ATOMIC_RELAXED, __ATOMIC_RELAXED);
    return object->serial;
}

void observe(enum event event, sync_object_t *object, struct thread *thread)
{
    if (!explore_observed(event, object, thread))
        return;
    if (event == EVENT_ACQUIRE || event == EVENT_DOWN) {
        object->taker = current->pid;
        object->taken_at = backtrace_blame(current);
    } else if (event == EVENT_RELEASE || event == EVENT_UP) {
        object->taker = 0;
    }

    if (event == EVENT_DOWN && object->permits > 0)
        holds_permit_taken(object);
    else if (event == EVENT_UP && object->permits != NOT_A_LOCK)
        holds_permit_given(object);
    else if (event == EVENT_EXIT)
        holds_thread_ends();
    else if (event == EVENT_BLOCK && object && current->held)
        warn_if_nested_wait(object);

    if (unlikely(trace_is_on) && event != EVENT_DESTROY)
        trace_record(event, object, thread);
}

void observe_claim(struct waiter *waiter)
{
    observe(EVENT_WAKE, waiter->queue->object, waiter->thread);
}

void observe_move(struct waiter *waiter, const wait_queue_t *to)
{
    observe(EVENT_MOVE, to->object, waiter->thread);
}
