/* POSIX threads are the kernel's threads. A pointer fits in a thread's status. */
#include <posix/posix.h>
#include <runtime.h>
#include <thread.h>

/* Not NULL only in a program that calls it. Others need not ask whether they have been canceled. */
#pragma weak pthread_cancel

static __thread struct __cleanup *innermost_cleanup;
static __thread int cancel_state;

/* Returns the kernel's priority for a policy and its parameters, or a negated error number. */
static int priority_for(int policy, const struct sched_param *parameters)
{
    int priority = parameters->sched_priority;

    if (policy == SCHED_FIFO)
        return -ENOTSUP;
    if (sched_get_priority_min(policy) < 0 || priority < sched_get_priority_min(policy) ||
        priority > sched_get_priority_max(policy))
        return -EINVAL;
    return PRIORITY_DEFAULT + priority;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *arg)
{
    const pthread_attr_t chosen = attributes ? *attributes : (pthread_attr_t){0};
    bool explicit = chosen.__inherit == PTHREAD_EXPLICIT_SCHED;
    int priority = explicit ? priority_for(chosen.__policy, &chosen.__parameters) : 0;

    if (priority < 0)
        return -priority;

    int id = thread_start((int (*)(void *))(void (*)(void))body, arg, thread);

    if (id < 0)
        return EAGAIN;
    if (explicit)
        thread_set_priority(id, priority);
    if (chosen.__detach_state == PTHREAD_CREATE_DETACHED)
        thread_detach(id);
    return 0;
}

int pthread_join(pthread_t thread, void **value)
{
    int status;
    int result = unless_canceled(thread_join_timed((int)thread, &status, cancelable(FOREVER)));

    if (result == 0 && value)
        *value = (void *)status;
    return posix_error(result);
}

int pthread_detach(pthread_t thread)
{
    return posix_error(thread_detach((int)thread));
}

void pthread_exit(void *value)
{
    cancel_state = PTHREAD_CANCEL_DISABLE;
    while (innermost_cleanup)
        __cleanup_pop(true);
    thread_exit((int)value);
}

pthread_t pthread_self(void)
{
    return thread_self();
}

int pthread_equal(pthread_t one, pthread_t other)
{
    return one == other;
}

int pthread_setname_np(pthread_t thread, const char *name)
{
    return posix_error(thread_set_name((int)thread, name));
}

int sched_yield(void)
{
    return thread_yield();
}

int pthread_yield(void)
{
    return thread_yield();
}

int sched_get_priority_min(int policy)
{
    if (policy != SCHED_OTHER && policy != SCHED_RR)
        return posix_status(EINVAL);
    return policy == SCHED_RR;
}

int sched_get_priority_max(int policy)
{
    return policy == SCHED_RR ? PRIORITY_MAX - PRIORITY_DEFAULT : sched_get_priority_min(policy);
}

int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *parameters)
{
    int priority = priority_for(policy, parameters);

    return priority < 0 ? -priority : posix_error(thread_set_priority((int)thread, priority));
}

int pthread_getschedparam(pthread_t thread, int *policy, struct sched_param *parameters)
{
    int priority = thread_priority((int)thread);

    *policy = priority > PRIORITY_DEFAULT ? SCHED_RR : SCHED_OTHER;
    parameters->sched_priority = *policy == SCHED_RR ? priority - PRIORITY_DEFAULT : 0;
    return posix_error(priority);
}

void __cleanup_push(struct __cleanup *cleanup, void (*function)(void *), void *argument)
{
    *cleanup = (struct __cleanup){function, argument, innermost_cleanup};
    innermost_cleanup = cleanup;
}

void __cleanup_pop(int execute)
{
    const struct __cleanup *cleanup = innermost_cleanup;

    innermost_cleanup = cleanup->__outer;
    if (execute)
        cleanup->__function(cleanup->__argument);
}

static bool may_be_canceled(void)
{
    return pthread_cancel && cancel_state == PTHREAD_CANCEL_ENABLE;
}

void pthread_testcancel(void)
{
    if (may_be_canceled() && thread_clear_interrupt())
        pthread_exit(PTHREAD_CANCELED);
}

timeout_t cancelable(timeout_t timeout)
{
    pthread_testcancel(); /* a call that need not wait would not notice the interruption */
    return may_be_canceled() ? timeout_interruptible(timeout) : timeout;
}

int unless_canceled(int result)
{
    if (result == -E_INTR)
        pthread_exit(PTHREAD_CANCELED);
    return result;
}

int pthread_setcancelstate(int state, int *previous)
{
    if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE)
        return EINVAL;
    if (previous)
        *previous = cancel_state;
    cancel_state = state;
    return 0;
}

int pthread_setcanceltype(int type, int *previous)
{
    if (type != PTHREAD_CANCEL_DEFERRED)
        return type == PTHREAD_CANCEL_ASYNCHRONOUS ? ENOTSUP : EINVAL;
    if (previous)
        *previous = PTHREAD_CANCEL_DEFERRED;
    return 0;
}
