/* What the scheduler does for the POSIX library. */
#include <check.h>
#include <posix_calls.h>
#include <thread.h>

enum { SOME_SIGNAL = 10 };

static void returns_at_once(void)
{
}

CHECK(a_signal_that_came_first_ends_only_a_wait_that_asks_for_it, "user cpus=1")
{
    timeout_t asking = {time_after(SECOND), .flags = WAIT_SIGNALS};
    struct signal_note note;

    sys_signal_action(SOME_SIGNAL, SIGNAL_CATCH, (uintptr_t)returns_at_once);
    sys_signal_send(thread_self(), SOME_SIGNAL, SENT_TO_THREAD, 0);
    assert(thread_sleep(asking) == -E_SIGNAL);
    assert(thread_sleep(timeout_in(MILLISECOND)) == 0);
    assert(sys_signal_next(&note) == 0 && note.number == SOME_SIGNAL);
    asking.deadline = time_after(MILLISECOND);
    assert(thread_sleep(asking) == 0);
}

static volatile bool has_run;

static int runs(void *unused __attribute__((unused)))
{
    has_run = true;
    return 0;
}

CHECK(an_unsliced_thread_keeps_its_cpu_against_its_equals, "user cpus=1")
{
    sys_set_schedule(thread_self(), PRIORITY_DEFAULT | SCHEDULE_UNSLICED);
    int id = thread_create(runs, NULL);

    for (nanos_t end = time_after(10 * MILLISECOND); time_now() < end;)
        assert(!has_run);
    sys_set_schedule(thread_self(), PRIORITY_DEFAULT);
    while (!has_run)
        continue;
    thread_join(id, NULL);
}
