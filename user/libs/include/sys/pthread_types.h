/* The types of <pthread.h>, which <sys/types.h> and so <stdlib.h> have too. */
#pragma once

#include <sys/handle.h>

typedef unsigned long pthread_t;

struct sched_param {
    int sched_priority;
};

typedef struct {
    int __detach_state, __scope, __inherit, __policy;
    struct sched_param __parameters;
    __SIZE_TYPE__ __stack_size;
} pthread_attr_t;

typedef unsigned pthread_key_t;

typedef struct {
    unsigned char __type, __protocol, __shared, __robust, __ceiling;
} pthread_mutexattr_t;

typedef struct {
    struct __handle __handle;
    pthread_mutexattr_t __kind;
    unsigned char __forgiven, __state;
    int __holder, __depth;
} pthread_mutex_t;

typedef pthread_mutex_t pthread_spinlock_t;

typedef struct {
    pthread_mutex_t __mutex;
    int __done;
} pthread_once_t;

typedef struct {
    int __clock;
    int __shared;
} pthread_condattr_t;

typedef struct {
    struct __handle __handle;
    int __clock;
} pthread_cond_t;

typedef struct {
    int __kind, __shared;
} pthread_rwlockattr_t;

typedef struct {
    struct __handle __handle;
    int __kind, __readers, __written, __writers_waiting, __writers_stuck, __inherited;
} pthread_rwlock_t;

typedef struct {
    int __shared;
} pthread_barrierattr_t;

typedef struct {
    struct __handle __handle;
    int __count;
} pthread_barrier_t;
