/* A writer waits for a reader to finish, and more readers come. No finite run can show that a
 * thread waits for ever, so the rule is a bound: at most one later reader may overtake it. */
/* Built with: stage.c */
#include "library.h"

enum { OVERTAKING_MAX = 1 };

enum { WAITING, WRITING, FINISHED };

static _Atomic int writer_is, overtakers;

static void late_reader(void)
{
    start_read();
    int seen = writer_is;
    assert(seen != WRITING);
    if (seen == WAITING)
        assert(++overtakers <= OVERTAKING_MAX);
    end_read();
}

static void writer(void)
{
    start_write();
    writer_is = WRITING;
    writer_is = FINISHED;
    end_write();
}

void scene(void)
{
    stage_monitor("library", SIGNAL_AND_CONTINUE);
    start_read();
    stage_start("writer", writer);
    thread_settle();
    assert(writer_is == WAITING);
    stage_start("ada", late_reader);
    stage_start("ben", late_reader);
    end_read();
    stage_join_all();
    read_together();
}
