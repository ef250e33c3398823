/* Sleeping, the timer queue, and the idle machine. Checks run on virtual time, which is exact. */
#include <check.h>
#include <thread.h>
#include <usage.h>

enum { SLEEPERS = 12 };

#define TOLERANCE (100 * MICROSECOND)

static nanos_t deadlines[SLEEPERS];
static int order[SLEEPERS], woken;

static int sleep_and_report(void *number)
{
    assert(thread_sleep(timeout_at(deadlines[(int)number])) == 0);
    assert(time_now() >= deadlines[(int)number]);
    order[woken++] = (int)number;
    return 0;
}

CHECK(sleepers_wake_by_deadline_and_ties_in_order_of_arrival, "cpus=1")
{
    nanos_t start = time_after(SECOND);
    int ids[SLEEPERS];

    for (int i = 0; i < SLEEPERS; i++) {
        deadlines[i] = start + i * 3 % 5 * MILLISECOND;
        ids[i] = thread_create(sleep_and_report, (void *)i);
        thread_settle();
    }
    for (int i = 0; i < SLEEPERS; i++)
        assert(thread_join(ids[i], NULL) == 0);
    for (int i = 1; i < SLEEPERS; i++) {
        nanos_t gap = deadlines[order[i]] - deadlines[order[i - 1]];

        assert(gap > 0 || (gap == 0 && order[i] > order[i - 1]));
    }
}

static void sleep_punctually(nanos_t duration)
{
    nanos_t deadline = time_after(duration);

    assert(thread_sleep(timeout_at(deadline)) == 0);
    nanos_t late = time_now() - deadline;
    assert(late >= 0 && late < TOLERANCE);
}

CHECK(a_sleep_is_never_short_and_hardly_long, "seconds=30")
{
    for (nanos_t duration = 1; duration <= 10 * SECOND; duration *= 10)
        sleep_punctually(duration);
}

static volatile bool stop;

static int spin(void *unused __attribute__((unused)))
{
    while (!stop)
        continue;
    return 0;
}

CHECK(a_sleeper_does_not_wait_for_a_lower_priority_to_use_up_its_slice, "cpus=1")
{
    int id = thread_create(spin, NULL);

    thread_set_priority(thread_self(), PRIORITY_MAX);
    for (int i = 0; i < 5; i++)
        sleep_punctually(300 * MICROSECOND);
    stop = true;
    assert(thread_join(id, NULL) == 0);
}

/* Virtual time leaps only while every CPU is halted: a CPU that spun would take hours over this.
 * The hour also takes the hardware's counter past 32 bits. */
CHECK(an_idle_machine_halts_and_switches_no_threads, "seconds=3700")
{
    unsigned before = usage_now().switches;

    sleep_punctually(3600 * SECOND);
    assert(usage_now().switches - before <= 2);
}

CHECK(deadlines_at_the_ends_of_time_do_not_wrap, "")
{
    assert(time_after(INT64_MAX) == TIME_NEVER);
    assert(time_after(INT64_MIN) < 0);
    assert(thread_sleep(timeout_at(INT64_MIN)) == 0);
    assert(thread_sleep(timeout_in(-1)) == 0);
}
