/* A request to cancel a thread is its interrupt flag. This function has a file to itself, so that
 * thread.c can tell whether the program has been linked with it. */
#include <posix/posix.h>
#include <thread.h>

int pthread_cancel(pthread_t thread)
{
    return posix_error(thread_interrupt((int)thread));
}
