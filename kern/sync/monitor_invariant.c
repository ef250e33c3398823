/* The optional invariant. baton_let_go checks it, so it holds for code that works `mutex` and
 * `next` by hand too. A user program's invariant is its own code, and user/libs/monitor.c runs it.
 */
#include <monitor_parts.h>
#include <process.h>
#include <report.h>
#include <sched.h>
#include <stdio.h>

void monitor_set_invariant(monitor_t *m, bool (*invariant)(void *state), void *state)
{
    m->state = state;
    m->invariant = invariant;
}

static void report_broken(monitor_t *m)
{
    report_begin(FAILURE_ASSERTION);
    cprintf("invariant broken: it is false as %s lets go of ", current->name);
    sync_print(&m->object, current->process);
    cprintf("\n");
    report_backtrace();
}

int monitor_check_invariant(monitor_t *m)
{
    if (!m->invariant(m->state)) {
        report_broken(m);
        report_end_and_halt();
    }
    return 0;
}

int sys_invariant_broken(monitor_t *m)
{
    struct job *job = current->process->job;

    core_lock(&sched_lock);
    if (!job->stopping) {
        report_broken(m);
        report_end();
        job_stop(job, FAILURE_ASSERTION);
    }
    core_unlock(&sched_lock);
    return 0; /* the thread ends on its way back to user mode */
}
