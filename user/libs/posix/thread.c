/* POSIX threads are the kernel's threads. A pointer fits in a thread's status. */
#include <explore_library.h>
#include <posix/posix.h>
#include <runtime.h>
#include <string.h>
#include <system_calls.h>
#include <thread.h>

/* Not NULL only in a program that calls it. Others need not ask whether they have been canceled. */
#pragma weak pthread_cancel

static __thread struct __cleanup *innermost_cleanup;
__thread int cancel_state, cancel_type;

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *arg)
{
    const pthread_attr_t chosen = attributes ? *attributes : (pthread_attr_t){0};
    bool explicit = chosen.__inherit == PTHREAD_EXPLICIT_SCHED;
    int schedule =
        explicit ? schedule_for(chosen.__policy, &chosen.__parameters) : SCHEDULE_INHERITED;

    if (explicit && schedule < 0)
        return -schedule;
    if (chosen.__stack_size != 0 && chosen.__stack_size < LARGE_STACK_SIZE)
        explore_caveat("a thread asked for a small stack and got a larger one, so an overflow "
                       "would be missed");

    int id = thread_start((int (*)(void *))(void (*)(void))body, arg, thread, schedule);

    if (id < 0)
        return EAGAIN;
    if (explicit)
        explore_order(thread); /* if it is more urgent, it runs now */
    if (chosen.__detach_state == PTHREAD_CREATE_DETACHED)
        thread_detach(id);
    return 0;
}

int start_library_thread(int (*body)(void *), void *arg, const char *name)
{
    signal_set_t mask;

    sys_signal_mask(0, ALL_SIGNALS, &mask);

    int id = thread_create(body, arg);

    sys_signal_mask(0, mask, NULL);
    if (id >= 0) {
        RELAXED_ADD(live_threads, -1);
        thread_set_name(id, name);
    }
    return id;
}

/* On Linux the id of a thread that is gone points to freed memory, or means a later thread. */
int thread_error(int result)
{
    if (result == -E_BAD_PROC)
        explore_caveat("the program used the id of a thread that had been joined, or was detached "
                       "and had ended: on Linux anything may happen then");
    return posix_error(result);
}

static int join(pthread_t thread, void **value, timeout_t timeout)
{
    int status;
    int error = -BLOCKING(
        NO_HANDLER, -thread_error(thread_join_timed((int)thread, &status, cancelable(timeout))));

    if (error == EINVAL)
        explore_caveat(
            "the program joined a thread that was detached, or that another was joining");
    if (error == 0 && value)
        *value = (void *)status;
    return error;
}

int pthread_join(pthread_t thread, void **value)
{
    return join(thread, value, FOREVER);
}

int pthread_tryjoin_np(pthread_t thread, void **value)
{
    int error = join(thread, value, NO_WAIT);

    return error == ETIMEDOUT ? EBUSY : error;
}

int pthread_timedjoin_np(pthread_t thread, void **value, const struct timespec *deadline)
{
    timeout_t timeout = FOREVER;

    return !deadline || timeout_from_timespec(&timeout, CLOCK_REALTIME, deadline)
               ? join(thread, value, timeout)
               : EINVAL;
}

int pthread_detach(pthread_t thread)
{
    return thread_error(thread_detach((int)thread));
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
    if (strlen(name) >= THREAD_NAME_SIZE)
        return ERANGE;
    if (!explore_is_format_1() && thread != pthread_self())
        explore_caveat("a thread named another, which on Linux fails once that one has ended");
    return posix_error(thread_set_name((int)thread, name));
}

int pthread_getname_np(pthread_t thread, char *name, size_t size)
{
    struct thread_info info;

    if (size < THREAD_NAME_SIZE)
        return ERANGE;
    if (sys_thread_info((int)thread - 1, (uintptr_t)&info) < 0 || info.id != (int)thread)
        return thread_error(-E_BAD_PROC);
    strlcpy(name, info.name, THREAD_NAME_SIZE);
    return 0;
}

int sched_yield(void)
{
    return thread_yield();
}

int pthread_yield(void)
{
    return thread_yield();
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

void cancel_if_asked(void)
{
    if (may_be_canceled() && !explore_is_format_1() && sys_peek_interrupt())
        pthread_testcancel();
}

timeout_t interruptible(timeout_t timeout)
{
    return with_signals(may_be_canceled() ? timeout_interruptible(timeout) : timeout);
}

timeout_t cancelable(timeout_t timeout)
{
    pthread_testcancel(); /* a call that need not wait would not notice the interruption */
    return interruptible(timeout);
}

int pthread_setcancelstate(int state, int *previous)
{
    if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE)
        return EINVAL;
    if (previous)
        *previous = cancel_state;
    cancel_state = state;
    if (cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS)
        cancel_if_asked();
    return 0;
}
