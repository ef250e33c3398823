/* The thread control block. It sits at the top of the thread's kernel stack. */
#pragma once

#include <sync_object.h>

enum thread_state { THREAD_RUNNABLE, THREAD_RUNNING, THREAD_BLOCKED, THREAD_ENDED };

struct thread {
    int pid; /* the thread's id, under the name that ucore gives it */
    char name[NAME_SIZE];
    struct process *process;
    int (*body)(void *);
    void *argument;

    /* Only the thread itself changes these. */
    struct address_space *space;  /* NULL for a kernel thread */
    struct trap_frame *frame;     /* a user thread's registers, while it is in the kernel */
    uintptr_t thread_pointer;     /* the base of its %gs */
    int user_stack;               /* which of its process's stacks it has */
    sync_object_t *held;          /* its mutexes and monitors, the latest first */
    sync_object_t *returned_from; /* the monitor that it last left by a signal-and-return */

    /* A Mesa signal has chosen it since it last blocked. Guarded by that condition's lock. */
    bool has_signal;

    /* Guarded by sched_lock. */
    enum thread_state state;
    uintptr_t *saved_stack; /* while it is not running */
    int base_priority;
    int priority;          /* the higher of that and what it has inherited */
    list_link_t lenders;   /* the wait queues of which it is the heir */
    list_link_t run_link;  /* in a run queue, while runnable */
    struct waiter *waiter; /* while blocked */
    bool killed, interrupted, has_permit;
    bool unsliced;   /* it keeps its CPU against threads of its own priority */
    int alerts;      /* a wait that has one of these flags ends, with -E_SIGNAL */
    bool signal_due; /* it must call signal_deliver before it goes back to user mode */
    uint64_t signals_blocked, signals_awaited;
    wait_queue_t parking; /* where it parks */
    bool detached, has_joiner;
    wait_queue_t ending; /* where its joiner waits */
    int status;
    list_link_t process_link;
    struct thread *next_by_id;

    struct actor *actor; /* the explorer's view of it */
};

/* With sched_lock held: returns the thread's interrupt flag, and clears it. */
bool thread_take_interrupt(struct thread *thread);
