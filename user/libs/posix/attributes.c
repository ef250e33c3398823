/* The attribute objects. Each is a plain record, in which zero is the default. */
#include <limits.h>
#include <posix/posix.h>
#include <system_calls.h>

/* Defines pthread_KIND_init and pthread_KIND_destroy. */
#define ATTRIBUTES(kind)                                                                           \
    int pthread_##kind##_init(pthread_##kind##_t *attributes)                                      \
    {                                                                                              \
        *attributes = (pthread_##kind##_t){0};                                                     \
        return 0;                                                                                  \
    }                                                                                              \
    int pthread_##kind##_destroy(pthread_##kind##_t *attributes UNUSED)                            \
    {                                                                                              \
        return 0;                                                                                  \
    }

/* Defines pthread_KIND_setNAME and pthread_KIND_getNAME, for a choice from 0 to `last`. */
#define CHOICE(kind, name, field, last, unsupported)                                               \
    int pthread_##kind##_set##name(pthread_##kind##_t *attributes, int value)                      \
    {                                                                                              \
        if (value < 0 || value > (last))                                                           \
            return EINVAL;                                                                         \
        if (value == (unsupported))                                                                \
            return ENOTSUP;                                                                        \
        attributes->field = value;                                                                 \
        return 0;                                                                                  \
    }                                                                                              \
    int pthread_##kind##_get##name(const pthread_##kind##_t *attributes, int *value)               \
    {                                                                                              \
        *value = attributes->field;                                                                \
        return 0;                                                                                  \
    }

enum { NONE = -1 };

ATTRIBUTES(attr)
ATTRIBUTES(mutexattr)
ATTRIBUTES(condattr)
ATTRIBUTES(rwlockattr)
ATTRIBUTES(barrierattr)

CHOICE(attr, detachstate, __detach_state, PTHREAD_CREATE_DETACHED, NONE)
CHOICE(attr, scope, __scope, PTHREAD_SCOPE_PROCESS, PTHREAD_SCOPE_PROCESS)
CHOICE(attr, inheritsched, __inherit, PTHREAD_EXPLICIT_SCHED, NONE)
CHOICE(attr, schedpolicy, __policy, SCHED_RR, NONE)
CHOICE(mutexattr, type, __type, PTHREAD_MUTEX_ERRORCHECK, NONE)
CHOICE(mutexattr, protocol, __protocol, PTHREAD_PRIO_PROTECT, NONE)
CHOICE(mutexattr, pshared, __shared, PTHREAD_PROCESS_SHARED, NONE)
CHOICE(mutexattr, robust, __robust, PTHREAD_MUTEX_ROBUST, NONE)
CHOICE(condattr, pshared, __shared, PTHREAD_PROCESS_SHARED, NONE)
CHOICE(rwlockattr, pshared, __shared, PTHREAD_PROCESS_SHARED, NONE)
CHOICE(barrierattr, pshared, __shared, PTHREAD_PROCESS_SHARED, NONE)
CHOICE(condattr, clock, __clock, CLOCK_MONOTONIC, NONE)
CHOICE(rwlockattr, kind_np, __kind, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP, NONE)

/* A stack's size does not depend on what is asked for. A thread that needs more is told so. */
int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t size)
{
    if (size < PTHREAD_STACK_MIN)
        return EINVAL;
    attributes->__stack_size = size;
    return 0;
}

int pthread_attr_getstacksize(const pthread_attr_t *attributes, size_t *size)
{
    *size = attributes->__stack_size ? attributes->__stack_size : LARGE_STACK_SIZE;
    return 0;
}

int pthread_attr_setschedparam(pthread_attr_t *attributes, const struct sched_param *parameters)
{
    enum { HIGHEST_ON_LINUX = 99 };
    int lowest = sched_get_priority_min(attributes->__policy);

    if (parameters->sched_priority < lowest ||
        parameters->sched_priority > (lowest ? HIGHEST_ON_LINUX : 0))
        return EINVAL;
    attributes->__parameters = *parameters;
    return 0;
}

int pthread_attr_getschedparam(const pthread_attr_t *attributes, struct sched_param *parameters)
{
    *parameters = attributes->__parameters;
    return 0;
}

int pthread_mutexattr_setprioceiling(pthread_mutexattr_t *attributes, int ceiling)
{
    if (schedule_for(SCHED_FIFO, &(struct sched_param){ceiling}) < 0)
        return EINVAL;
    attributes->__ceiling = (unsigned char)ceiling;
    return 0;
}

int pthread_mutexattr_getprioceiling(const pthread_mutexattr_t *attributes, int *ceiling)
{
    *ceiling = attributes->__ceiling ? attributes->__ceiling : sched_get_priority_min(SCHED_FIFO);
    return 0;
}
