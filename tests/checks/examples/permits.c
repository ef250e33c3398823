/* The worked example semaphore_from_monitor: its own trial, and a small case under every schedule.
 */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/semaphore_from_monitor.c" /* NOLINT(*-suspicious-include) */
#undef main

CHECK(example_semaphore_from_a_monitor_keeps_count, "")
{
    assert(example_main() == 0);
}

static int borrow_once(void *unused)
{
    (void)unused;
    permits_down(&pool);
    borrowed++; /* a race, unless the one permit excludes */
    permits_up(&pool);
    return 0;
}

CHECK(example_semaphore_from_a_monitor_excludes_in_every_schedule, "explore")
{
    permits_init(&pool, 0);
    launch(borrow_once, (struct role){.name = 'A'});
    launch(borrow_once, (struct role){.name = 'B'});
    permits_up(&pool);
    finish(&pool);
    assert(borrowed == 2 && pool.value == 1);
}
