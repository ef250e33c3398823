/* Where tracing and the lock-order warnings attach. Only the debug and explorer builds have them;
 * in the ordinary kernel a call of `observe` compiles to nothing. */
#pragma once

#include <sync_object.h>

/* What the running thread, or the interrupt handler, has just done. */
enum event {
    EVENT_CREATE,  /* made `thread` */
    EVENT_EXIT,    /* is ending */
    EVENT_SWITCH,  /* is giving the CPU to `thread` */
    EVENT_BLOCK,   /* joined a queue of `object` (NULL if none): see current->waiter */
    EVENT_WAKE,    /* claimed `thread` from a queue of `object`: see thread->waiter->outcome */
    EVENT_MOVE,    /* moved `thread`, asleep, to a queue of `object` */
    EVENT_ACQUIRE, /* became the holder of a mutex or monitor */
    EVENT_RELEASE, /* is ceasing to be the holder */
    EVENT_DOWN,    /* got a permit of a semaphore that is not part of a monitor */
    EVENT_UP,      /* is giving one */
    EVENT_SIGNAL,  /* is signalling the condition `object` */
    EVENT_DESTROY, /* is destroying `object` */
};

#ifdef OBSERVE
/* May be called with any locks held, sched_lock included. */
void observe(enum event event, sync_object_t *object, struct thread *thread);
#else
#define observe(event, object, thread) ((void)0)
#endif
