/* The optional invariant. baton_let_go checks it, so it holds for code that works `mutex` and
 * `next` by hand too. A user program's invariant is its own code, and user/libs/monitor.c runs it.
 */
#include <monitor_parts.h>
#include <report.h>
#include <stdio.h>

void monitor_set_invariant(monitor_t *m, bool (*invariant)(void *state), void *state)
{
    m->state = state;
    m->invariant = invariant;
}

void monitor_check_invariant(monitor_t *m)
{
    if (m->invariant(m->state))
        return;
    report_begin(FAILURE_ASSERTION);
    cprintf("invariant broken: it is false as %s lets go of ", current->name);
    sync_print(&m->object, current->process);
    cprintf("\n");
    report_backtrace();
    report_end_and_halt();
}
