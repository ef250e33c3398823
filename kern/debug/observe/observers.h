/* What the files of this folder share.
 *
 * Their big tables are LASTING, and the counts of the entries in use are not. So the explorer
 * empties a table between schedules by rewinding one word. */
#pragma once

#include <observe.h>

/* observe.c: the object's number. Unlike its address, that is never used again. */
int object_serial(sync_object_t *object);

/* trace.c */

extern bool trace_is_on;
void trace_record(enum event event, sync_object_t *object, struct thread *thread);

/* holds.c */

/* In `permits`: the semaphore has been used in a way that no lock is. 0 means not used yet. */
enum { NOT_A_LOCK = -1 };

/* Of a thread that holds more than this, no order is recorded. */
enum { HOLDS_MAX = 8 };

/* Something that a thread holds. */
struct hold {
    int serial;
    int permits; /* how many threads can hold it at once */
    uintptr_t taken_at;
    bool is_semaphore;
};

struct holds {
    int count;
    struct hold each[HOLDS_MAX];
};

void holds_permit_taken(sync_object_t *semaphore);
void holds_permit_given(sync_object_t *semaphore);
void holds_thread_ends(void);

/* lock_order.c. holds.c calls these with its lock held. */

/* "A thread that held `from` asked for `to`." */
struct order {
    struct hold from;
    sync_object_t to; /* a copy, for the object may be gone by the time of the warning */
    uintptr_t asked_at;
    char thread[NAME_SIZE];
    struct holds held; /* all that it held, `from` too */
    enum { ORDER_SURE, ORDER_UNSURE, ORDER_VOID } standing;
    int next; /* in its bucket, or -1 */

    /* For the search. */
    unsigned search;
    struct order *before, *next_to_visit;
};

/* The running thread holds `held`, and is prepared to wait for `lock` for ever. */
void order_note(const struct holds *held, sync_object_t *lock);

/* A semaphore has been given back as a lock is, or has turned out not to be one. */
void order_confirm(int serial);
void order_retract(int serial);

/* warnings.c */

/* `last` ends a chain, linked by `before`, that leads back to the lock with which it began. */
void warn_of_cycle(const struct order *last);

/* The running thread holds something, and has just joined the queue of `object`. */
void warn_if_nested_wait(const sync_object_t *object);
