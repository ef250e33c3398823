/* Puppets: threads that make one call at a time, when the check asks. So a check reads as a script.
 *
 *     assert(ask(a, lock) == 0);
 *     assert(ask(b, lock) == BLOCKED);
 *     assert(ask(a, unlock) == 0);
 *     assert(answer(b) == 0);
 */
#pragma once

#include <assert.h>
#include <sem.h>
#include <thread.h>

enum { BLOCKED = 1000000, PUPPETS_MAX = 16 };

typedef struct puppet puppet_t;
typedef int puppet_call_t(puppet_t *self);

struct puppet {
    int id;              /* of the thread; 0 once it has been joined */
    int argument;        /* for the call to use as it likes */
    timeout_t timeout;   /* for the call to wait with */
    puppet_call_t *call; /* NULL tells the thread to end */
    int result;          /* of the last call, or BLOCKED */
    int finished;        /* the later the last call returned, the higher this is */
    semaphore_t asked;
};

static puppet_t puppets[PUPPETS_MAX];
static int puppet_count, puppet_clock;

static inline int puppet_main(void *argument)
{
    puppet_t *self = argument;

    while (down(&self->asked) == 0 && self->call != NULL) {
        self->result = self->call(self);
        self->finished = __atomic_add_fetch(&puppet_clock, 1, __ATOMIC_SEQ_CST);
    }
    return 0;
}

static inline puppet_t *new_puppet(void)
{
    assert(puppet_count < PUPPETS_MAX);
    puppet_t *puppet = &puppets[puppet_count++];

    *puppet = (puppet_t){0};
    assert(sem_init(&puppet->asked, 0) == 0);
    puppet->id = thread_create(puppet_main, puppet);
    assert(puppet->id > 0);
    return puppet;
}

/* Lets everybody run, then returns what the puppet's last call returned, or BLOCKED. */
static inline int answer(puppet_t *puppet)
{
    thread_settle();
    return puppet->result;
}

static inline int ask_timed(puppet_t *puppet, puppet_call_t *call, timeout_t timeout)
{
    assert(puppet->result != BLOCKED);
    puppet->call = call;
    puppet->timeout = timeout;
    puppet->result = BLOCKED;
    up(&puppet->asked);
    return answer(puppet);
}

static inline int ask(puppet_t *puppet, puppet_call_t *call)
{
    return ask_timed(puppet, call, FOREVER);
}

static inline int ask_with(puppet_t *puppet, puppet_call_t *call, int argument)
{
    puppet->argument = argument;
    return ask(puppet, call);
}

/* A new puppet that has made the call and is blocked in it. */
static inline puppet_t *blocked_in(puppet_call_t *call)
{
    puppet_t *puppet = new_puppet();

    assert(ask(puppet, call) == BLOCKED);
    return puppet;
}

/* Ends the puppet's thread, with whatever it still holds. */
static inline void dismiss(puppet_t *puppet)
{
    assert(answer(puppet) != BLOCKED);
    puppet->call = NULL;
    up(&puppet->asked);
    assert(thread_join(puppet->id, NULL) == 0);
    assert(sync_destroy(&puppet->asked) == 0);
    puppet->id = 0;
}

static inline void dismiss_all(void)
{
    for (int i = 0; i < puppet_count; i++)
        if (puppets[i].id != 0)
            dismiss(&puppets[i]);
    puppet_count = 0;
}

/* The three ways to give up a wait, each named by the error that the wait returns. */
enum way { BY_TIMEOUT = -E_TIMEOUT, BY_INTERRUPT = -E_INTR, BY_KILL = -E_KILLED };

#define for_each_way(way) for (enum way way = BY_TIMEOUT; (way) >= BY_KILL; (way)--)

/* Has the puppet block in the call, with a time-out that lets `give_up` end the wait. */
static inline void ask_to_give_up(puppet_t *puppet, puppet_call_t *call, enum way way)
{
    timeout_t timeout = way == BY_TIMEOUT ? timeout_in(SECOND) : FOREVER;

    if (way == BY_INTERRUPT)
        timeout = timeout_interruptible(timeout);
    assert(ask_timed(puppet, call, timeout) == BLOCKED);
}

/* Ends that wait, and returns the puppet's answer. */
static inline int give_up(puppet_t *puppet, enum way way)
{
    if (way == BY_TIMEOUT)
        thread_sleep(timeout_at(puppet->timeout.deadline + MILLISECOND));
    else if (way == BY_INTERRUPT)
        thread_interrupt(puppet->id);
    else
        thread_kill(puppet->id);
    return answer(puppet);
}
