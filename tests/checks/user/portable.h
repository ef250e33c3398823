/* For the checks in portable_*.c. They use nothing but C and POSIX, and `make test` also runs them
 * on the host's C library, to show that they expect the right things. */
#pragma once

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <check.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

static inline pthread_t start(void *(*body)(void *), void *arg)
{
    pthread_t thread;

    assert(pthread_create(&thread, NULL, body, arg) == 0);
    return thread;
}

static inline intptr_t finish(pthread_t thread)
{
    void *value;

    assert(pthread_join(thread, &value) == 0);
    return (intptr_t)value;
}

/* Runs `body(arg)` in another thread, and returns its value. */
static inline intptr_t elsewhere(void *(*body)(void *), void *arg)
{
    return finish(start(body, arg));
}

/* Runs `body` in `count` threads at once, and passes each its number. Returns the sum of their
 * values. */
static inline intptr_t together(int count, void *(*body)(void *))
{
    pthread_t threads[count];
    intptr_t sum = 0;

    for (intptr_t i = 0; i < count; i++)
        threads[i] = start(body, (void *)i);
    for (int i = 0; i < count; i++)
        sum += finish(threads[i]);
    return sum;
}

static inline int64_t nanoseconds(struct timespec time)
{
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static inline int64_t now_on(clockid_t clock)
{
    struct timespec now;

    assert(clock_gettime(clock, &now) == 0);
    return nanoseconds(now);
}

/* Five milliseconds from now. */
static inline struct timespec soon(clockid_t clock)
{
    int64_t then = now_on(clock) + 5000000;

    return (struct timespec){then / 1000000000, then % 1000000000};
}
