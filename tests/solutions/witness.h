/* What the witnesses share: threads that make one call each, and scenes chosen by argument. */
#pragma once

#include <assert.h>
#include <failure.h>
#include <string.h>
#include <thread.h>

#define SOON          timeout_in(5 * MILLISECOND)
#define INTERRUPTIBLE timeout_interruptible(FOREVER)

typedef struct call {
    int (*body)(struct call *);
    int arg, id, result;
    timeout_t timeout;
    volatile bool inside, done;
} call_t;

static call_t calls[80];
static int call_count;
static char trail[80];
static int trail_length;

static inline int call_body(void *arg)
{
    call_t *call = arg;

    call->result = call->body(call);
    call->done = true;
    return 0;
}

/* Starts a thread, and leaves it to race with the caller. */
static inline call_t *launch_timed(int (*body)(call_t *), int arg, timeout_t timeout)
{
    call_t *call = &calls[call_count++];

    *call = (call_t){.body = body, .arg = arg, .timeout = timeout};
    call->id = thread_create(call_body, call);
    assert(call->id > 0);
    return call;
}

/* Starts a thread, and lets it go as far as it can. */
static inline call_t *arrive_timed(int (*body)(call_t *), int arg, timeout_t timeout)
{
    call_t *call = launch_timed(body, arg, timeout);

    thread_settle();
    return call;
}

#define launch(body, arg) launch_timed(body, arg, FOREVER)
#define arrive(body, arg) arrive_timed(body, arg, FOREVER)

static inline bool returned(call_t *call, int result)
{
    thread_settle();
    return call->done && call->result == result;
}

static inline bool blocked(call_t *call)
{
    thread_settle();
    return !call->done && !call->inside;
}

/* Keeps what the call has taken until it is dismissed. */
static inline void stay(call_t *self)
{
    self->inside = true;
    thread_park(FOREVER);
    self->inside = false;
}

static inline void dismiss(call_t *call)
{
    thread_unpark(call->id);
    thread_settle();
}

static inline void interrupt(call_t *call)
{
    thread_interrupt(call->id);
    thread_settle();
}

static inline void join_all(void)
{
    while (call_count > 0)
        thread_join(calls[--call_count].id, NULL);
}

static inline void dismiss_all(void)
{
    for (int i = 0; i < call_count; i++)
        thread_unpark(calls[i].id);
    join_all();
}

static inline void note(int letter)
{
    trail[trail_length++] = (char)letter;
}

static inline void expect_trail(const char *wanted)
{
    trail[trail_length] = '\0';
    trail_length = 0;
    if (strcmp(trail, wanted) != 0)
        fail(FAILURE_ASSERTION, "the order was %s, not %s", trail, wanted);
}

struct scene {
    const char *name;
    void (*play)(void);
};

#define SCENE(name)                                                                                \
    {                                                                                              \
#name, scene_##name                                                                        \
    }

/* Plays the scenes that the arguments name. The table ends with an empty row. */
static inline int play_scenes(const struct scene *scenes, int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        const struct scene *scene = scenes;

        while (scene->name && strcmp(scene->name, argv[i]) != 0)
            scene++;
        if (!scene->name)
            fail(FAILURE_MISUSE, "no such scene: %s", argv[i]);
        scene->play();
        join_all();
    }
    return 0;
}
