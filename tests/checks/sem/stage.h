/* For checks that bring threads on one at a time, and then ask in which order things happened. */
#pragma once

#include <check.h>
#include <sync_object.h>
#include <thread.h>

enum { CAST_MAX = 16 };

/* A thread's part: what it is called, how patient it is, and on which condition it waits. */
struct role {
    char name;
    timeout_t timeout;
    int condition;
    int id; /* of its thread; 0 once joined */
};

static struct role cast[CAST_MAX];
static int cast_size;
static char notes[4 * CAST_MAX];
static int note_count;

/* Starts `body(role)`, and returns at once. */
static inline struct role *launch(int (*body)(void *), struct role role)
{
    assert(cast_size < CAST_MAX);
    struct role *own = &cast[cast_size++];
    *own = role;
    own->id = thread_create(body, own);
    assert(own->id > 0);
    thread_set_name(own->id, (char[]){role.name, '\0'});
    return own;
}

/* These start a thread, and return when it has blocked or ended. */
static inline struct role *start_role(int (*body)(void *), struct role role)
{
    struct role *own = launch(body, role);

    thread_settle();
    return own;
}

static inline struct role *start_timed(int (*body)(void *), char name, timeout_t timeout)
{
    return start_role(body, (struct role){.name = name, .timeout = timeout});
}

static inline struct role *start(int (*body)(void *), char name)
{
    return start_timed(body, name, FOREVER);
}

/* Waits for the thread to end, and returns what its body returned. */
static inline int outcome(struct role *role)
{
    int status;

    assert(thread_join(role->id, &status) == 0);
    role->id = 0;
    return status;
}

static inline void note(char what)
{
    int index = __atomic_fetch_add(&note_count, 1, __ATOMIC_SEQ_CST);

    assert(index < (int)sizeof notes - 1);
    __atomic_store_n(&notes[index], what, __ATOMIC_SEQ_CST);
}

/* Lets the others run as far as they can. Returns, and forgets, what has been noted. */
static inline const char *take_notes(void)
{
    static char taken[sizeof notes];

    thread_settle();
    int count = __atomic_exchange_n(&note_count, 0, __ATOMIC_SEQ_CST);
    for (int i = 0; i < count; i++)
        taken[i] = __atomic_load_n(&notes[i], __ATOMIC_SEQ_CST);
    taken[count] = '\0';
    return taken;
}

static inline void expect(const char *expected)
{
    const char *seen = take_notes();

    if (strcmp(seen, expected) != 0)
        syncore_panic(
            "expected the order \"%s\", but it was \"%s\"\n"
            "(each letter is a thread of the check that got through, in small print if its "
            "wait gave up; each digit is a place in the check itself)",
            expected, seen);
}

/* Every thread whose outcome has not been asked for must end with 0, and `object` must be idle. */
static inline void finish(void *object)
{
    for (int i = 0; i < cast_size; i++)
        assert(cast[i].id == 0 || outcome(&cast[i]) == 0);
    cast_size = 0;
    __atomic_store_n(&note_count, 0, __ATOMIC_SEQ_CST);
    assert(sync_destroy(object) == 0);
}

/* The three ways to make a waiter give up, each named by its error code. It must have waited with
 * patience_for(reason). */
static const int reasons[] = {-E_TIMEOUT, -E_INTR, -E_KILLED};

static inline timeout_t patience_for(int reason)
{
    if (reason == -E_TIMEOUT)
        return timeout_in(SECOND);
    return reason == -E_INTR ? timeout_interruptible(FOREVER) : FOREVER;
}

/* Sets the cause in motion. A time-out needs no help. */
static inline void disturb(const struct role *role, int reason)
{
    if (reason == -E_INTR)
        assert(thread_interrupt(role->id) == 0);
    if (reason == -E_KILLED)
        assert(thread_kill(role->id) == 0);
}

/* The same, but returns only when the cause has taken effect. */
static inline void make_give_up(const struct role *role, int reason)
{
    disturb(role, reason);
    if (reason == -E_TIMEOUT)
        thread_sleep(timeout_at(role->timeout.deadline + MILLISECOND));
    thread_settle();
}

static inline void for_each_reason(void (*scenario)(int reason))
{
    for (size_t i = 0; i < ARRAY_SIZE(reasons); i++)
        scenario(reasons[i]);
}
