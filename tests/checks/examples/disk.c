/* The worked example disk_head: its own trial, and a small case under every schedule. */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/disk_head.c" /* NOLINT(*-suspicious-include) */
#undef main

CHECK(example_disk_head_sweeps_like_a_lift, "")
{
    assert(example_main() == 0);
}

static int transfer_by_name(void *role)
{
    return transfer((void *)(intptr_t)(((struct role *)role)->name - '0'));
}

CHECK(example_disk_head_serves_one_at_a_time_in_every_schedule, "explore")
{
    monitor_init(&drive.monitor, DIRECTIONS);
    disk_request(&drive, 5);
    launch(transfer_by_name, (struct role){.name = '2'});
    launch(transfer_by_name, (struct role){.name = '8'});
    disk_release(&drive);
    finish(&drive);
    assert(served_count == 2);
}
