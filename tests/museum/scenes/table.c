/* Three philosophers eat once each. At so small a table, all are neighbours. Afterwards, at a
 * table for four, two who sit opposite must be able to eat together. */
/* Built with: stage.c */
#include "table.h"

static _Atomic int eating;

static void philosopher(int seat)
{
    pick_up(seat);
    assert(++eating == 1);
    eating--;
    put_down(seat);
}

void scene(void)
{
    stage_monitor("table", SIGNAL_URGENT);
    table_lay(3);
    stage_start_with("plato", philosopher, 0);
    stage_start_with("hume", philosopher, 1);
    stage_start_with("kant", philosopher, 2);
    stage_join_all();
    table_clear();

    table_lay(4);
    pick_up(0);
    pick_up(2);
    put_down(0);
    put_down(2);
    table_clear();
}
