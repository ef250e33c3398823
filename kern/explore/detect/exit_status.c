/* A program that ends with another status than the plan expects, which is 0 unless it says. */
#include <process.h>
#include <report.h>
#include <runtime.h>

static void check(const struct act *act)
{
    if ((int)act->how == run.job->passing_status)
        return;
    report_begin(FAILURE_EXIT);
    report_exit(run.job, (int)act->how);
    report_end_and_halt();
}
ON(ACT_EXITS, check);
