/* What every synchronization object has in common.
 *
 * A primitive's struct begins with a sync_object_t, directly or inside a leading monitor_t.
 * The kernel and user programs share the struct and the names of the calls. In the kernel the
 * struct is the object. In a user program the object is in the kernel, and the struct carries only
 * a handle to it: its other fields mean nothing there. Handles pass to forked children. */
#pragma once

#include <error.h>
#include <list.h>
#include <timeout.h>

enum { NAME_SIZE = 24 };

struct thread;
struct sync_type;

typedef struct sync_object {
    int handle; /* in a user program */
    int part;   /* which piece of `whole`, or of the handle's object, this is; 0 for all of it */
    union {
        void *local_memory;             /* in a user program: what sync_destroy frees there */
        const struct sync_object *self; /* in the kernel; a copy gives itself away by this */
    };

    const struct sync_type *type;
    char name[NAME_SIZE];
    struct sync_object *whole; /* the monitor that this semaphore or condition belongs to */
    uintptr_t user_address;    /* where the user program that made it keeps its handle */
    int handles;               /* how many processes have one */
    int references;            /* handles, calls in progress and the holder */
    bool forgiving;            /* see sync_forgive */

    struct thread *holder;         /* of a mutex or monitor */
    struct sync_object *next_held; /* the next in the holder's list */
    int taker;                     /* who took it last and has not given it back, and where: */
    uintptr_t taken_at;            /* both for reports, in the debug and explorer builds */
    int serial;                    /* in those builds too: a number that no other object has, */
    int permits;                   /* and how many threads a semaphore used as a lock lets in */
} sync_object_t;

/* All that a system call touches of a user's struct. POSIX's objects have no more than this. */
enum { USER_OBJECT_SIZE = offsetof(sync_object_t, type) };

/* The kernel's spinlock. Its calls are in <spinlock.h>. */
typedef struct {
    int locked;
} spinlock_t;

/* The kernel's queue of sleeping threads. Its calls are in <wait.h>. */
typedef struct wait_queue {
    list_link_t waiters; /* by rank, then by arrival */
    int length;
    int error;              /* once closed, what every wait returns */
    sync_object_t *object;  /* what the waiters are waiting for, */
    const char *purpose;    /* or the same in words, where there is no object */
    struct thread *subject; /* whose name completes those words, if any */
    bool lends_priority;    /* the waiters are ranked by priority, and lend it to the heir */
    uint8_t wait_flags;     /* added to the flags of every time-out that is used here */
    struct thread *heir;
    list_link_t heir_link;
} wait_queue_t;

/* Names any synchronization object for diagnostics. The name is copied, and cut to fit. */
int sync_set_name(void *object, const char *name);

/* Ends any synchronization object's life and frees what it allocated. The memory of an object may
 * be reused only after this, and after the threads that it has woken are back from their calls.
 * Misuse if the object is in use: -E_BUSY.
 * In a user program it closes the handle; the object lives on while another process has one. */
int sync_destroy(void *object);

/* Declares that the program looks at the error codes of this object. Misusing it is then only an
 * error code: no panic in the kernel, and no failure in the explorer. */
int sync_forgive(void *object);
