/* Clocks and sleeping. */
#include <posix/posix.h>
#include <sys/time.h>
#include <thread.h>
#include <unistd.h>

/* What the clocks read at boot. It is not 0, which programs take to mean "never", and it is small,
 * so that their sums in microseconds fit in our 32-bit long. */
#define CLOCK_AT_BOOT SECOND

static bool clock_exists(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW;
}

static bool is_well_formed(const struct timespec *time)
{
    return time->tv_nsec >= 0 && time->tv_nsec < SECOND;
}

static nanos_t nanos_of(const struct timespec *time)
{
    return time->tv_sec * SECOND + time->tv_nsec;
}

static struct timespec read_clock(void)
{
    nanos_t now = CLOCK_AT_BOOT + time_now();

    return (struct timespec){(time_t)(now / SECOND), (long)(now % SECOND)};
}

bool timeout_from_timespec(timeout_t *timeout, const struct timespec *when)
{
    nanos_t deadline = nanos_of(when) - CLOCK_AT_BOOT;

    *timeout = timeout_at(deadline > 0 ? deadline : 1); /* long past, but not a try */
    return is_well_formed(when);
}

int clock_gettime(clockid_t clock, struct timespec *now)
{
    if (!clock_exists(clock))
        return posix_status(EINVAL);
    *now = read_clock();
    return 0;
}

int timespec_get(struct timespec *now, int base)
{
    if (base != TIME_UTC)
        return 0;
    *now = read_clock();
    return base;
}

int gettimeofday(struct timeval *now, void *zone)
{
    struct timespec exact = read_clock();

    if (now)
        *now = (struct timeval){exact.tv_sec, exact.tv_nsec / 1000};
    if (zone)
        *(struct timezone *)zone = (struct timezone){0};
    return 0;
}

time_t time(time_t *copy)
{
    time_t now = read_clock().tv_sec;

    if (copy)
        *copy = now;
    return now;
}

double difftime(time_t later, time_t earlier)
{
    return (double)later - earlier;
}

clock_t clock(void)
{
    return (clock_t)(time_now() / MICROSECOND);
}

static int sleep_until(timeout_t timeout)
{
    return posix_error(unless_canceled(thread_sleep(cancelable(timeout))));
}

/* A sleep of no length still lets others run: `sleep(rand() % 2)` is common in waiting loops. */
static int sleep_for(nanos_t duration)
{
    if (duration == 0)
        thread_yield();
    return sleep_until(timeout_in(duration));
}

/* No signal cuts a sleep short, so there is never a remainder to store. */
int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                    struct timespec *remainder UNUSED)
{
    timeout_t timeout;

    if (!clock_exists(clock) || time->tv_sec < 0 || !timeout_from_timespec(&timeout, time))
        return EINVAL;
    return flags & TIMER_ABSTIME ? sleep_until(timeout) : sleep_for(nanos_of(time));
}

int nanosleep(const struct timespec *duration, struct timespec *remainder)
{
    return posix_status(clock_nanosleep(CLOCK_MONOTONIC, 0, duration, remainder));
}

int usleep(useconds_t microseconds)
{
    return posix_status(sleep_for(microseconds * MICROSECOND));
}

unsigned sleep(unsigned seconds)
{
    sleep_for(seconds * SECOND);
    return 0;
}

int pause(void)
{
    return posix_status(sleep_until(FOREVER));
}
