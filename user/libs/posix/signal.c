/* Handling signals, blocking them and waiting for them. The kernel knows only whether a signal is
 * caught: it sends the thread to signal_entry, and the rest is done here. */
#include <posix/posix.h>
#include <runtime.h>
#include <signal.h>
#include <sys/wait.h>
#include <thread.h>
#include <unistd.h>

/* As on Linux, the two below SIGRTMIN are the library's own. */
#define RESERVED (SIGNAL_BIT(SIGNAL_CANCEL) | SIGNAL_BIT(SIGNAL_CANCEL + 1))

void signal_entry(void);
void signal_arrived(void);

static struct sigaction actions[NSIG]; /* guarded by library_lock */
static bool any_caught;

/* The thread is in a call that lets signals in, so a handler now interrupts nothing. */
static __thread bool is_expected;

static bool is_function(const struct sigaction *action)
{
    return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN;
}

/* The table changes first if the kernel is to start sending the signal here, and otherwise last. */
static int change_action(int number, const struct sigaction *wanted, struct sigaction *previous)
{
    enum signal_action kind = !wanted                         ? SIGNAL_AS_BEFORE
                              : is_function(wanted)           ? SIGNAL_CATCH
                              : wanted->sa_handler == SIG_IGN ? SIGNAL_IGNORE
                                                              : SIGNAL_DEFAULT;
    int result = kind == SIGNAL_CATCH ? 0 : sys_signal_action(number, kind, 0);

    word_lock(&library_lock);
    struct sigaction former = actions[number];

    if (wanted)
        actions[number] = *wanted;
    word_unlock(&library_lock);
    if (kind == SIGNAL_CATCH) {
        POKE(any_caught, true);
        result = sys_signal_action(number, kind, (uintptr_t)signal_entry);
    }
    if (result == SIGNAL_IGNORE) /* perhaps since before an exec */
        former.sa_handler = SIG_IGN;
    if (previous)
        *previous = former;
    return result;
}

int sigaction(int number, const struct sigaction *wanted, struct sigaction *previous)
{
    if (number < 1 || number >= NSIG || (SIGNAL_BIT(number) & RESERVED) ||
        (wanted && (number == SIGKILL || number == SIGSTOP)))
        return posix_status(EINVAL);
    if (wanted && number == SIGCHLD && (wanted->sa_flags & SA_NOCLDWAIT))
        explore_caveat(
            "SA_NOCLDWAIT has no effect here: children that end can still be waited for");
    return posix_status(posix_error(change_action(number, wanted, previous)));
}

__sighandler_t signal(int number, __sighandler_t handler)
{
    struct sigaction wanted = {.sa_handler = handler, .sa_flags = SA_RESTART}, previous;

    return sigaction(number, &wanted, &previous) < 0 ? SIG_ERR : previous.sa_handler;
}

int siginterrupt(int number, int interrupts)
{
    struct sigaction action;

    if (sigaction(number, NULL, &action) < 0)
        return -1;
    action.sa_flags = interrupts ? action.sa_flags & ~SA_RESTART : action.sa_flags | SA_RESTART;
    return sigaction(number, &action, NULL);
}

void signal_reserve(int number, void (*handler)(int))
{
    change_action(number, &(struct sigaction){.sa_handler = handler}, NULL);
}

static struct sigaction action_for(int number)
{
    word_lock(&library_lock);
    struct sigaction action = actions[number];

    word_unlock(&library_lock);
    return action;
}

static siginfo_t info_for(const struct signal_note *note)
{
    siginfo_t info = {.si_signo = note->number,
                      .si_code = note->code,
                      .si_pid = note->sender,
                      .si_int = note->value};

    if (note->code == SENT_BY_KERNEL)
        info.si_addr = (void *)note->value;
    if (note->number == SIGCHLD && note->code > 0)
        info.si_status = note->code == CLD_KILLED      ? WTERMSIG(note->value)
                         : note->code == CLD_CONTINUED ? SIGCONT
                                                       : WEXITSTATUS(note->value);
    return info;
}

/* Called with signals held. They are let in again once the handler's mask is in place. */
static void handle(const struct signal_note *note)
{
    struct sigaction action = action_for(note->number);
    signal_set_t own = action.sa_flags & SA_NODEFER ? 0 : SIGNAL_BIT(note->number), mask;
    siginfo_t info = info_for(note);
    bool was_expected = is_expected;

    if (!is_function(&action) ||
        (note->number == SIGCHLD && note->code >= CLD_STOPPED && (action.sa_flags & SA_NOCLDSTOP)))
        return;
    if (action.sa_flags & SA_RESETHAND)
        change_action(note->number, &(struct sigaction){0}, NULL);
    if (!was_expected && note->code != SENT_BY_KERNEL)
        explore_caveat("a signal's handler can start between any two instructions, and was tried "
                       "only between calls");
    sys_signal_mask(ALL_SIGNALS, (action.sa_mask.__bits & ~RESERVED) | own, &mask);
    is_expected = false;
    signals_release();
    action.sa_sigaction(note->number, &info, NULL);
    output_flush();
    signals_hold();
    is_expected = was_expected;
    sys_signal_mask(0, mask, NULL);
    if (!(SIGNAL_BIT(note->number) & RESERVED))
        handlers_run |= ANY_HANDLER | (action.sa_flags & SA_RESTART ? 0 : HANDLER_WITHOUT_RESTART);
}

static void handle_all(void)
{
    struct signal_note note;

    signals_hold();
    for (;;) {
        signal_gate.postponed = NULL;
        if (sys_signal_next(&note) < 0)
            break;

        int earlier = handlers_run;

        handle(&note);
        handlers_run |= earlier;
    }
    signals_release();
}

/* The call that held them back may have set errno already. On Linux it would do that last. */
static void handle_postponed(void)
{
    int error = errno;

    handle_all();
    errno = error;
}

void signal_arrived(void)
{
    if (signal_gate.holds > 0)
        signal_gate.postponed = handle_postponed;
    else
        handle_all();
}

static int change_mask(signal_set_t keep, signal_set_t add, signal_set_t *previous)
{
    is_expected = true;

    int result = sys_signal_mask(keep, add & ~RESERVED, previous);

    is_expected = false;
    return result;
}

int pthread_sigmask(int how, const sigset_t *set, sigset_t *previous)
{
    signal_set_t bits = set ? set->__bits : 0, former;

    if (set && (unsigned)how > SIG_SETMASK)
        return EINVAL;
    change_mask(!set || how == SIG_BLOCK ? ALL_SIGNALS
                : how == SIG_UNBLOCK     ? ~bits
                                         : 0,
                how == SIG_UNBLOCK ? 0 : bits, &former);
    if (previous)
        previous->__bits = former;
    return 0;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *previous)
{
    return posix_status(pthread_sigmask(how, set, previous));
}

int sigpending(sigset_t *set)
{
    signal_set_t pending;

    sys_signals_pending(&pending);
    set->__bits = pending;
    return 0;
}

int raise(int number)
{
    output_flush();
    is_expected = true;

    int result = sys_signal_send(thread_self(), number, SENT_TO_THREAD, 0);

    is_expected = false;
    return posix_status(posix_error(result));
}

void signal_abort(void)
{
    struct sigaction action = action_for(SIGABRT);

    if (is_function(&action)) {
        change_mask(~SIGNAL_BIT(SIGABRT), 0, NULL);
        raise(SIGABRT);
    }
}

/* No handler runs between the change of the mask and the wait, which is the point of this call. */
static int suspend(const sigset_t *mask)
{
    signal_set_t former;

    signals_hold();
    sys_signal_mask(0, mask->__bits & ~RESERVED, &former);

    int result = sys_signal_take(0, NULL, interruptible(FOREVER));

    is_expected = true;
    signals_release();
    change_mask(0, former, NULL);
    return answer_of(result);
}

int sigsuspend(const sigset_t *mask)
{
    return or_errno(BLOCKING(ANY_HANDLER, suspend(mask)));
}

int pause(void)
{
    if (PEEK(any_caught)) /* a signal that comes here, after the caller's test, does not end it */
        sys_signal_mask(ALL_SIGNALS, 0, NULL);
    return or_errno(
        BLOCKING(ANY_HANDLER, answer_of(sys_signal_take(0, NULL, cancelable(FOREVER)))));
}

static int take(const sigset_t *set, siginfo_t *info, timeout_t timeout,
                enum interrupters interrupters)
{
    struct signal_note note;
    signal_set_t wanted = set->__bits & ~RESERVED;
    int answer =
        BLOCKING(interrupters, answer_of(sys_signal_take(wanted, &note, interruptible(timeout))));

    if (answer < 0)
        return answer == -ETIMEDOUT ? -EAGAIN : answer;
    if (info)
        *info = info_for(&note);
    return note.number;
}

int sigwait(const sigset_t *set, int *number)
{
    int answer = take(set, NULL, FOREVER, NO_HANDLER);

    if (answer > 0)
        *number = answer;
    return answer > 0 ? 0 : -answer;
}

int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *duration)
{
    nanos_t nanos = 0;

    if (duration && !nanos_from_timespec(&nanos, duration))
        return posix_status(EINVAL);
    return or_errno(take(set, info, duration ? timeout_in(nanos) : FOREVER, ANY_HANDLER));
}

int sigwaitinfo(const sigset_t *set, siginfo_t *info)
{
    return sigtimedwait(set, info, NULL);
}
