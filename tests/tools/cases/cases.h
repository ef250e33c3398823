/* Each file here holds many small programs. The first argument names one. With a second argument,
 * `mended`, the program's mistake is put right. */
#pragma once
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define CASE(function)                                                                             \
    if (strcmp(argv[1], #function) == 0)                                                           \
    return mended = argc > 2, function(), 0

typedef void *body_t(void *);

static bool mended;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

static pthread_t start(body_t *body, void *argument)
{
    pthread_t id;

    assert(pthread_create(&id, NULL, body, argument) == 0);
    return id;
}

static void join(pthread_t id)
{
    pthread_join(id, NULL);
}

/* Runs so many threads to their end. Each is given its number. */
static void together(int count, body_t *body)
{
    pthread_t ids[count];

    for (long i = 0; i < count; i++)
        ids[i] = start(body, (void *)i);
    for (int i = 0; i < count; i++)
        join(ids[i]);
}

/* Given what fork returned: the child ends, and the parent waits for that. */
static void part(int child)
{
    if (child == 0)
        exit(0);
    wait(NULL);
}

static void lock_if_mended(void)
{
    if (mended)
        pthread_mutex_lock(&lock);
}

static void unlock_if_mended(void)
{
    if (mended)
        pthread_mutex_unlock(&lock);
}
