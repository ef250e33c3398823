/* Clocks and sleeping. */
#include <explore_library.h>
#include <posix/posix.h>
#include <sys/time.h>
#include <thread.h>
#include <unistd.h>

/* At boot the calendar reads 14 January 2021, and the other clocks one second: programs take 0 to
 * mean "never". That date in milliseconds, or in a smaller unit, is a multiple of 2 to the 32nd. So
 * a program that counts in such units in our 32-bit long still starts from a small number. */
#define CLOCKS_AT_BOOT   SECOND
#define CALENDAR_AT_BOOT ((3 << 29) * SECOND + CLOCKS_AT_BOOT)

enum { CLOCK_RESOLUTION = 10 }; /* in nanoseconds: that of the HPET */

static bool clock_exists(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC ||
           (clock >= CLOCK_PROCESS_CPUTIME_ID && clock <= CLOCK_BOOTTIME);
}

static bool is_well_formed(const struct timespec *time)
{
    return time->tv_nsec >= 0 && time->tv_nsec < SECOND;
}

static nanos_t nanos_of(const struct timespec *time)
{
    return time->tv_sec * SECOND + time->tv_nsec;
}

bool nanos_from_timespec(nanos_t *nanos, const struct timespec *duration)
{
    *nanos = nanos_of(duration);
    return duration->tv_sec >= 0 && is_well_formed(duration);
}

struct timespec timespec_from_nanos(nanos_t nanos)
{
    return (struct timespec){(time_t)(nanos / SECOND), (long)(nanos % SECOND)};
}

struct timespec time_left(timeout_t timeout)
{
    nanos_t now = time_after(0);

    return timespec_from_nanos(timeout.deadline > now ? timeout.deadline - now : 0);
}

/* Old tokens were made when the calendar read the same as the other clocks. */
static nanos_t reading_at_boot(clockid_t clock)
{
    bool is_calendar = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE;

    return is_calendar && !explore_has_old_calendar() ? CALENDAR_AT_BOOT : CLOCKS_AT_BOOT;
}

static struct timespec read_clock(clockid_t clock)
{
    return timespec_from_nanos(reading_at_boot(clock) + time_now());
}

bool timeout_from_timespec(timeout_t *timeout, clockid_t clock, const struct timespec *when)
{
    nanos_t deadline = nanos_of(when) - reading_at_boot(clock);

    *timeout = timeout_at(deadline > 0 ? deadline : 1); /* long past, but not a try */
    return is_well_formed(when);
}

int clock_gettime(clockid_t clock, struct timespec *now)
{
    if (!clock_exists(clock))
        return posix_status(EINVAL);
    *now = read_clock(clock);
    return 0;
}

int clock_getres(clockid_t clock, struct timespec *resolution)
{
    if (resolution)
        *resolution = (struct timespec){0, CLOCK_RESOLUTION};
    return posix_status(clock_exists(clock) ? 0 : EINVAL);
}

int timespec_get(struct timespec *now, int base)
{
    if (base != TIME_UTC)
        return 0;
    *now = read_clock(CLOCK_REALTIME);
    return base;
}

int gettimeofday(struct timeval *now, void *zone)
{
    struct timespec exact = read_clock(CLOCK_REALTIME);

    if (now)
        *now = (struct timeval){exact.tv_sec, exact.tv_nsec / 1000};
    if (zone)
        *(struct timezone *)zone = (struct timezone){0};
    return 0;
}

time_t time(time_t *copy)
{
    time_t now = read_clock(CLOCK_REALTIME).tv_sec;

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

/* Returns an error number. If that is EINTR, stores how long it had yet to sleep. */
static int sleep_until(timeout_t timeout, struct timespec *remainder)
{
    int answer = BLOCKING(ANY_HANDLER, answer_of(thread_sleep(cancelable(timeout))));

    if (answer == -EINTR && remainder)
        *remainder = time_left(timeout);
    return -answer;
}

/* A sleep of no length still lets others run: `sleep(rand() % 2)` is common in waiting loops. */
static int sleep_for(nanos_t duration, struct timespec *remainder)
{
    if (duration == 0 && explore_is_followed())
        duration = 1;
    else if (duration == 0)
        thread_yield();
    return sleep_until(timeout_in(duration), remainder);
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                    struct timespec *remainder)
{
    timeout_t timeout;

    if (!clock_exists(clock) || clock == CLOCK_THREAD_CPUTIME_ID || time->tv_sec < 0 ||
        !timeout_from_timespec(&timeout, clock, time))
        return EINVAL;
    return flags & TIMER_ABSTIME ? sleep_until(timeout, NULL)
                                 : sleep_for(nanos_of(time), remainder);
}

int nanosleep(const struct timespec *duration, struct timespec *remainder)
{
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, duration, remainder);

    if (error == EINVAL && explore_is_followed()) /* a thread can be delayed there too */
        sleep_for(0, NULL);
    return posix_status(error);
}

int usleep(useconds_t microseconds)
{
    return posix_status(sleep_for(microseconds * MICROSECOND, NULL));
}

unsigned sleep(unsigned seconds)
{
    struct timespec remainder = {0};

    posix_status(sleep_for(seconds * SECOND, &remainder));
    return remainder.tv_sec;
}
