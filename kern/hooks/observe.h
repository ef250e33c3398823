/* Where tracing and the lock-order warnings attach. Only the debug and explorer builds have them;
 * in the ordinary kernel a call of `observe` compiles to nothing. */
#pragma once

#include <sync_object.h>

struct waiter;

struct job;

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
    EVENT_FAIL,    /* has found a failure, and is about to report it */

    /* What a replay says of `thread`, to the trace alone. */
    EVENT_GATE,   /* it has stopped in front of `object`, and will go on only when that is free */
    EVENT_ACCESS, /* it uses memory, in a step of its own */
    EVENT_BUFFER, /* it puts a store in its buffer */
    EVENT_FLUSH,  /* the oldest store there reaches memory */
    EVENT_LAP,    /* the run is at the start of a loop that goes on for ever; no `thread` */
};

/* Some memory, and the line of the program that uses it. */
struct memory_use {
    const char *verb;         /* of an EVENT_ACCESS; a constant */
    uintptr_t address, place; /* the second is the same in every process */
    size_t size;
    uintptr_t site;
};

#ifdef OBSERVE
/* May be called with any locks held, sched_lock included. */
void observe(enum event event, sync_object_t *object, struct thread *thread);

/* The running thread asks for a mutex, or for a permit of a semaphore. */
void observe_request(sync_object_t *object, nanos_t deadline);

/* The waiter is about to leave its queue: to run, or to sleep on in the queue `to`. */
void observe_claim(struct waiter *waiter);
void observe_move(struct waiter *waiter, const wait_queue_t *to);

/* For the events of a replay. `use` is NULL unless the event is about memory. */
void observe_replay(enum event event, sync_object_t *object, const struct thread *thread,
                    const struct memory_use *use);

/* The thread has a new name. */
void observe_name(const struct thread *thread);

/* Some text is about to be printed, which is neither a report nor a warning. */
void observe_output(void);

/* How many events the trace has had. */
uint32_t observe_count(void);

/* The job is about to start. */
void observe_job(const struct job *job);
#else
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* clang-format off */
ALWAYS_INLINE void observe(enum event event, sync_object_t *object, struct thread *thread) {}
ALWAYS_INLINE void observe_request(sync_object_t *object, nanos_t deadline) {}
ALWAYS_INLINE void observe_claim(struct waiter *waiter) {}
ALWAYS_INLINE void observe_move(struct waiter *waiter, const wait_queue_t *to) {}
ALWAYS_INLINE void observe_name(const struct thread *thread) {}
ALWAYS_INLINE void observe_output(void) {}
ALWAYS_INLINE void observe_job(const struct job *job) {}
/* clang-format on */
#pragma GCC diagnostic pop
#endif
