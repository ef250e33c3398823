/* Timers, of which alarm's is one. They are a monitor, and a thread that waits in it for the first
 * deadline. That thread exists only while a timer is set.
 *     changed    the first deadline may be another */
#include <condition.h>
#include <posix/posix.h>
#include <runtime.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <system_calls.h>
#include <thread.h>
#include <unistd.h>

struct timer {
    struct timer *next; /* of those that are set */
    nanos_t deadline;   /* 0 if it is not set */
    nanos_t interval;
    clockid_t clock;
    bool is_watchdog; /* it was set for a second or more */
    struct sigevent event;
};

static struct timers {
    struct __handle mutex, changed;
    struct timer *set;
    bool has_keeper;
    struct timer alarm;
} timers;

static int create_mutex(void *mutex)
{
    return mutex_init(mutex, MUTEX_PLAIN)
               ?: condition_init((condition_t *)&timers.changed, CONDITION_PLAIN);
}

/* A handler may well set a timer, so none runs meanwhile. */
static void enter(void)
{
    signals_hold();
    word_lock(&library_lock);
    if (timers.mutex.__number == 0)
        create_mutex(&timers.mutex);
    word_unlock(&library_lock);
    mutex_lock((mutex_t *)&timers.mutex);
}

static void leave(void)
{
    mutex_unlock((mutex_t *)&timers.mutex);
    signals_release();
}

void timers_forget(void)
{
    timers = (struct timers){0};
}

static void unset(struct timer *timer)
{
    struct timer **link = &timers.set;

    while (*link && *link != timer)
        link = &(*link)->next;
    if (*link)
        *link = timer->next;
    timer->deadline = 0;
}

static int notify(void *copy)
{
    struct sigevent event = *(struct sigevent *)copy;

    free(copy);
    event.sigev_notify_function(event.sigev_value);
    return 0;
}

static void expire(struct timer *timer)
{
    const struct sigevent *event = &timer->event;
    struct sigevent *copy;

    if (timer->interval > 0)
        timer->deadline +=
            ((time_after(0) - timer->deadline) / timer->interval + 1) * timer->interval;
    else
        unset(timer);
    if (event->sigev_notify == SIGEV_SIGNAL)
        sys_signal_send(sys_getpid(), event->sigev_signo, SI_TIMER, event->sigev_value.sival_int);
    if (event->sigev_notify == SIGEV_THREAD && (copy = malloc(sizeof *copy))) {
        *copy = *event;
        thread_detach(thread_create(notify, copy));
    }
}

static struct timer *first_timer(void)
{
    struct timer *first = timers.set;

    for (struct timer *timer = first; timer; timer = timer->next)
        first = timer->deadline < first->deadline ? timer : first;
    return first;
}

static int keep_time(void *unused UNUSED)
{
    enter();
    for (struct timer *timer; (timer = first_timer());) {
        nanos_t deadline = timer->deadline;
        timeout_t timeout = {deadline, .flags = timer->is_watchdog ? WAIT_LAST_RESORT : 0};

        if (condition_wait((condition_t *)&timers.changed, (mutex_t *)&timers.mutex, timeout) ==
                -E_TIMEOUT &&
            (timer = first_timer()) && timer->deadline <= deadline)
            expire(timer);
    }
    timers.has_keeper = false;
    leave();
    return sys_thread_exit(0);
}

static int start_keeper(void)
{
    int id = start_library_thread(keep_time, NULL, "timer");

    if (id < 0)
        return EAGAIN;
    thread_detach(id);
    timers.has_keeper = true;
    return 0;
}

static struct itimerspec setting_of(const struct timer *timer)
{
    struct timespec left = time_left(timeout_at(timer->deadline));

    if (timer->deadline != 0 && left.tv_sec == 0 && left.tv_nsec < MICROSECOND)
        left.tv_nsec = MICROSECOND; /* zero would mean that it is not set */
    return (struct itimerspec){timespec_from_nanos(timer->interval), left};
}

int timer_settime(timer_t id, int flags, const struct itimerspec *wanted,
                  struct itimerspec *previous)
{
    struct timer *timer = id;
    nanos_t value, interval;
    timeout_t timeout;
    int error = 0;

    if (!nanos_from_timespec(&value, &wanted->it_value) ||
        !nanos_from_timespec(&interval, &wanted->it_interval))
        return posix_status(EINVAL);
    enter();
    if (previous)
        *previous = setting_of(timer);
    unset(timer);
    timer->interval = interval;
    if (value > 0) {
        timeout_from_timespec(&timeout, timer->clock, &wanted->it_value);
        timer->deadline = flags & TIMER_ABSTIME ? timeout.deadline : time_after(value);
        timer->is_watchdog = timer->deadline - time_after(0) > SECOND - MILLISECOND;
        timer->next = timers.set;
        timers.set = timer;
    }
    if (timers.has_keeper)
        condition_signal((condition_t *)&timers.changed);
    else if (value > 0 && (error = start_keeper()) != 0)
        unset(timer);
    leave();
    return posix_status(error);
}

int timer_gettime(timer_t id, struct itimerspec *setting)
{
    enter();
    *setting = setting_of(id);
    leave();
    return 0;
}

int timer_create(clockid_t clock, struct sigevent *event, timer_t *id)
{
    if (clock_getres(clock, NULL) < 0 || (event && (unsigned)event->sigev_notify > SIGEV_THREAD))
        return posix_status(EINVAL);

    struct timer *timer = calloc(1, sizeof *timer);

    if (!timer)
        return posix_status(EAGAIN);
    timer->event = event ? *event : (struct sigevent){{.sival_ptr = timer}, .sigev_signo = SIGALRM};
    timer->clock = clock;
    *id = timer;
    return 0;
}

int timer_delete(timer_t id)
{
    timer_settime(id, 0, &(struct itimerspec){0}, NULL);
    free(id);
    return 0;
}

static struct timespec from_timeval(struct timeval time)
{
    return (struct timespec){time.tv_sec,
                             (unsigned long)time.tv_usec < 1000000 ? time.tv_usec * 1000 : -1};
}

static struct itimerval to_itimerval(const struct itimerspec *setting)
{
    return (struct itimerval){{setting->it_interval.tv_sec, setting->it_interval.tv_nsec / 1000},
                              {setting->it_value.tv_sec, setting->it_value.tv_nsec / 1000}};
}

/* The kernel does not count a process's CPU time, so there is only ITIMER_REAL. */
static int check_kind(int kind)
{
    if (kind != ITIMER_REAL)
        explore_caveat("the program asked for a timer of CPU time, which syncore lacks");
    return posix_status(kind == ITIMER_REAL ? 0 : EINVAL);
}

int setitimer(int kind, const struct itimerval *wanted, struct itimerval *previous)
{
    struct itimerspec setting = {from_timeval(wanted->it_interval), from_timeval(wanted->it_value)},
                      former;

    POKE(timers.alarm.event.sigev_signo, SIGALRM);
    if (check_kind(kind) < 0 || timer_settime(&timers.alarm, 0, &setting, &former) < 0)
        return -1;
    if (previous)
        *previous = to_itimerval(&former);
    return 0;
}

int getitimer(int kind, struct itimerval *present)
{
    struct itimerspec setting;

    if (check_kind(kind) < 0)
        return -1;
    timer_gettime(&timers.alarm, &setting);
    *present = to_itimerval(&setting);
    return 0;
}

unsigned alarm(unsigned seconds)
{
    struct itimerval wanted = {.it_value.tv_sec = seconds < INT32_MAX ? seconds : INT32_MAX},
                     former = {0};

    setitimer(ITIMER_REAL, &wanted, &former);

    const struct timeval *left = &former.it_value;

    return left->tv_sec + (left->tv_usec >= 500000 || (left->tv_sec == 0 && left->tv_usec > 0));
}

useconds_t ualarm(useconds_t first, useconds_t interval)
{
    struct itimerval wanted = {{0, (suseconds_t)interval}, {0, (suseconds_t)first}}, former;

    if (setitimer(ITIMER_REAL, &wanted, &former) < 0)
        return -1;
    return former.it_value.tv_sec * 1000000 + former.it_value.tv_usec;
}
