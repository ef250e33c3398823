/* The memory of a monitor: it sets up all that it is given, and touches nothing beyond. */
#include <object.h>

#include "../monitor/cast.h"
#include "../zoo/hoard.h"

static struct sync_type borrower;
static condvar_t conditions[CONDITIONS + 1], *const beyond = &conditions[CONDITIONS];

static int dies_inside(void *unused __attribute__((unused)))
{
    return monitor_enter(&m);
}

static void begin(void)
{
    borrower = monitor_type;
    borrower.release = NULL;
    monitor_init_brief(JUNK(&m), &borrower, SIGNAL_URGENT, *JUNK(&conditions), CONDITIONS);
}

CHECK(monitor_leaves_alone_what_lies_past_its_conditions, "cpus=1")
{
    char before[sizeof *beyond];

    begin();
    beyond->deserters = 0; /* as if many were waiting there */
    memcpy(before, beyond, sizeof before);
    assert(beyond->owner != &m && !monitor_in_use(&m));
    assert(monitor_type.part(&m, MONITOR_PART_CV + 2 * CONDITIONS) == NULL);
    assert(outcome(start(dies_inside, 'D')) == 0);
    assert(memcmp(before, (char *)beyond, sizeof before) == 0);
    finish(&m);
}

CHECK(monitor_conditions_start_empty_whatever_the_memory_held, "cpus=1")
{
    begin();
    assert(m.next_count == 0);
    for (int i = 0; i < CONDITIONS; i++) {
        start_on(waiter, 'A', i);
        assert(monitor_in_use(&m) && m.cv[i].count == 1);
        signal_once(i);
        expect("A");
    }
    finish(&m);
}

CHECK(monitor_that_is_brief_lets_in_a_thread_killed_at_the_entry, "cpus=1")
{
    begin();
    monitor_enter(&m);
    struct role *late = start(newcomer, 'E');
    disturb(late, -E_KILLED);
    monitor_leave(&m);
    assert(outcome(late) == 0);
    expect("E");
    finish(&m);
}

CHECK(monitor_out_of_memory_is_an_error, "cpus=1")
{
    hoard_memory();
    assert(monitor_init(&m, MONITOR_CONDITIONS_MAX) == -E_NO_MEM);
    return_hoard();
}

CHECK(discipline_stack_counts_a_signaller_only_while_it_waits, "cpus=1")
{
    make_monitor(SIGNAL_URGENT_STACK);
    start(waiter, 'A');
    monitor_enter(&m);
    assert(cond_signal(&m.cv[0]) == 0 && m.next_count == 0);
    monitor_leave(&m);
    finish(&m);
}
