/* Two runners meet after each lap. */
/* Built with: stage.c */
#include "rounds.h"

enum { LAPS = 2 };

static _Atomic int laps_run[PARTIES];

static void runner(int me)
{
    for (int lap = 1; lap <= LAPS; lap++) {
        laps_run[me] = lap;
        meet();
        assert(laps_run[1 - me] >= lap);
    }
}

void scene(void)
{
    stage_monitor("barrier", SIGNAL_AND_CONTINUE);
    stage_start_with("hare", runner, 0);
    stage_start_with("tortoise", runner, 1);
}
