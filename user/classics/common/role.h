/* What one kind of thread does in a classic problem: it rests, enters, stays a while and leaves. */
#pragma once

#include <thread.h>

struct role {
    const char *name;         /* the threads are called "name 0", "name 1" and so on, */
    const char *const *names; /* or, if there are no more than `name_count`, by these */
    int name_count;
    void (*enter)(int index); /* may sleep. The index tells the threads of a role apart */
    void (*leave)(int index); /* may be NULL */

    /* For those who watch. Times are percentages of the pace. */
    const char *resting, *waiting, *inside;
    int early_rest, late_rest; /* in the first half of its rounds, and in the second */
    int stay;
};

/* Starts `body(arg)` as a thread called `name`, and returns its id. Fails the run if it cannot. */
int role_start(int (*body)(void *), void *arg, const char *name);
