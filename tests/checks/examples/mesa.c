/* The worked example monitor_from_semaphores: its own trial, and a small case under every schedule.
 */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/monitor_from_semaphores.c" /* NOLINT(*-suspicious-include) */
#undef main

CHECK(example_monitor_from_semaphores_keeps_turns, "")
{
    assert(example_main() == 0);
}

static int play_once(void *argument)
{
    int player = ((struct role *)argument)->name - 'A';

    return take_turn(player) - player;
}

CHECK(example_monitor_from_semaphores_loses_no_signal_in_any_schedule, "explore")
{
    players = 3;
    sem_init(&game.entry, 1);
    launch(play_once, (struct role){.name = 'C'});
    launch(play_once, (struct role){.name = 'B'});
    assert(take_turn(0) == 0);
    finish(&game.entry);
}
