/* A thread that may be canceled at any moment is told by a signal. */
#include <explore_library.h>
#include <posix/posix.h>

static void cancel_now(int number UNUSED)
{
    if (cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS)
        cancel_if_asked();
}

int pthread_setcanceltype(int type, int *previous)
{
    if (type != PTHREAD_CANCEL_DEFERRED && type != PTHREAD_CANCEL_ASYNCHRONOUS)
        return EINVAL;
    if (type == PTHREAD_CANCEL_ASYNCHRONOUS && explore_is_format_1())
        return ENOTSUP;
    if (previous)
        *previous = cancel_type;
    cancel_type = type;
    if (type == PTHREAD_CANCEL_ASYNCHRONOUS) {
        explore_caveat(
            "a thread that can be canceled at any moment was canceled only at its calls");
        signal_reserve(SIGNAL_CANCEL, cancel_now);
        POKE(cancel_needs_signal, true);
        cancel_if_asked();
    }
    return 0;
}
