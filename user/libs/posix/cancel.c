/* A request to cancel a thread is its interrupt flag. This function has a file to itself, so that
 * thread.c can tell whether the program has been linked with it. */
#include <posix/posix.h>
#include <thread.h>

bool cancel_needs_signal;

int pthread_cancel(pthread_t thread)
{
    int result = thread_interrupt((int)thread);

    if (result == 0 && PEEK(cancel_needs_signal))
        sys_signal_send((int)thread, SIGNAL_CANCEL, SENT_TO_THREAD, 0);
    return thread_error(result);
}
