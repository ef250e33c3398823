/* Two threads, which know their numbers, use a booth that has room for one. */
/* Built with: stage.c */
#include "pair.h"

static _Atomic int holders;

static void caller(int self)
{
    acquire(self);
    assert(++holders == 1);
    holders--;
    release(self);
}

void scene(void)
{
    stage_start_with("ada", caller, 0);
    stage_start_with("ben", caller, 1);
}
