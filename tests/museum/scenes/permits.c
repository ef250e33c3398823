/* Two threads take a permit each, and two give one each. */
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
    stage_start("cleo", giver);
    stage_start("dan", giver);
}
