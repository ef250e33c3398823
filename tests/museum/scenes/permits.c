/* Two threads take a permit each, and two permits are given. */
/* Built with: stage.c */
#include "permits.h"

static _Atomic int given, taken;

static void taker(void)
{
    permit_take();
    assert(++taken <= given);
}

static void giver(void)
{
    given++;
    permit_give();
}

void scene(void)
{
    stage_monitor("permits", SIGNAL_AND_CONTINUE);
    stage_start("ada", taker);
    thread_settle(); /* ada is waiting now */
    stage_start("ben", taker);
    stage_start("giver", giver);
    stage_join_last();
    giver();
}
