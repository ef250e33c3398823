/* The worked example automatic_delay_queue: its own trial, and a small case under every schedule.
 */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/automatic_delay_queue.c" /* NOLINT(*-suspicious-include) */
#undef main

CHECK(example_delay_queue_earlier_item_cuts_the_sleep_short, "")
{
    assert(example_main() == 0);
}

static int take_one(void *unused)
{
    struct heap_node *item;

    (void)unused;
    return taker(&item);
}

static void take_two_items(void)
{
    struct heap_node items[2];

    auto_init(&agenda.monitor);
    start(take_one, 'A');
    start(take_one, 'B');
    put(&agenda, &items[0], 2 * SECOND);
    put(&agenda, &items[1], SECOND);
    finish(&agenda);
    assert(is_empty(&agenda));
}

CHECK(example_delay_queue_with_a_wait_is_early_in_no_schedule, "explore bound=1")
{
    take = take_with_wait;
    take_two_items();
}

CHECK(example_delay_queue_with_the_loop_is_early_in_no_schedule, "explore bound=1")
{
    take = take_with_loop;
    take_two_items();
}
