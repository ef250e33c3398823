/* Two threads put into a full buffer, in a Mesa monitor, and two threads take from it. */
/* Built with: stage.c */
#include "buffer.h"

static _Atomic int seen; /* bit i is set once item i has come out */

static void taker(void)
{
    seen |= 1 << take();
}

void scene(void)
{
    stage_monitor("buffer", SIGNAL_AND_CONTINUE);
    put(0);
    put(1);
    stage_start_with("ada", put, 2);
    thread_settle();
    stage_start_with("ben", put, 3);
    thread_settle(); /* both are waiting now */
    stage_start("taker", taker);
    taker();
    stage_join_all();
    assert(seen == 0x3);
    taker();
    taker();
    assert(seen == 0xf);
}
