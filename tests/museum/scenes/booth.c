/* Two threads use a booth that has room for one. */
/* Built with: stage.c */
#include "booth.h"

static _Atomic int holders;

static void caller(void)
{
    acquire();
    assert(++holders == 1);
    holders--;
    release();
}

void scene(void)
{
    stage_start("ada", caller);
    stage_start("ben", caller);
}
