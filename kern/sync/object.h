/* The kernel's side of a synchronization object: its type, its holder, and misuse. */
#pragma once

#include <cpu.h>
#include <explore_hooks.h>
#include <observe.h>
#include <report.h>
#include <sync_object.h>
#include <tcb.h>

/* One of these describes each kind of primitive. Any of the functions may be NULL. */
struct sync_type {
    const char *name; /* "semaphore" */
    size_t size;      /* of its struct: to make one for a user program, or name it in a report */
    bool (*in_use)(void *object);
    void (*release)(void *object);                  /* frees what it allocated; never sleeps */
    void (*abandon)(void *object);                  /* its holder is ending: fail the waiters */
    sync_object_t *(*part)(void *object, int part); /* a piece that user programs may name */
};

/* Fills in the part that every object begins with: no name yet, and no holder. */
void sync_object_init(sync_object_t *object, const struct sync_type *type);

/* Copies as much of a name as fits in `size` bytes, but never a part of a character. */
void name_copy(char *name, const char *text, size_t size);

/* Reports that the caller broke a rule, given as what it did: "unlocked a mutex that it does not
 * hold". Panics, unless the object is forgiving, or the caller is a user program whose
 * schedules the explorer is not searching; then it returns `error`, for the primitive to return. */
int sync_misuse(void *object, int error, const char *deed) __attribute__((cold));

/* Returns 0 if the object may be destroyed, and otherwise reports the misuse. */
int sync_check_unused(sync_object_t *object);

/* Drops a reference to an object that was made for a user program; the last one frees it. */
void sync_put(sync_object_t *object);

/* Called by a thread that is ending: abandons every mutex and monitor that it still holds. */
void sync_abandon_all(void);

/* Any thread may ask this at any time: only the caller itself could change the answer. */
UNTRACKED static inline bool sync_is_mine(const sync_object_t *object)
{
    return object->holder == current;
}

/* The caller has just won the object, and becomes its holder. */
void sync_hold(sync_object_t *object);

/* The caller is the holder, and is about to pass the object on. */
void sync_let_go(sync_object_t *object);
