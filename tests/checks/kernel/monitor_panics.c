/* Misuse of a monitor in the kernel is a panic that names the rule and the monitor. */
#include <check.h>
#include <monitor.h>

static monitor_t m;

static void make_vestry(void)
{
    monitor_init(&m, 1);
    sync_set_name(&m, "vestry");
}

CHECK(monitor_leaving_from_outside_panics, "cpus=1 fails=misuse says=left_not_in_vestry")
{
    make_vestry();
    monitor_leave(&m);
}

CHECK(monitor_waiting_outside_panics, "cpus=1 fails=misuse says=waited_outside_vestry")
{
    make_vestry();
    cond_wait(&m.cv[0]);
}

CHECK(monitor_entering_twice_panics, "cpus=1 fails=misuse says=entered_already_vestry")
{
    make_vestry();
    monitor_enter(&m);
    monitor_enter(&m);
}
