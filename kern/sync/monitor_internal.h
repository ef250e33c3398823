/* What monitor.c and monitor_disciplines.c share. */
#pragma once

#include <monitor.h>

/* Finishes a wait that ended with the error `reason` and not with a signal, and returns its result.
 * The caller is outside the monitor, and gets back in unless monitor.h says otherwise. */
int cond_give_up(condvar_t *cv, int reason);

/* The rest deal with the disciplines besides Hoare's, which <monitor.h> lists. */

/* cond_signal under any of them, and under Mesa's. The caller is inside. */
int cond_signal_by_discipline(condvar_t *cv);
int signal_and_continue(condvar_t *cv);

/* Reports the misuse, unless a signal-and-return has just done the leaving. */
int monitor_leave_from_outside(monitor_t *m);

/* For a killed waiter: if a Mesa signal had chosen it, gives that signal to the next waiter. The
 * choice is on record in the thread, under cv->sem.lock, until it next blocks. No baton is needed,
 * since a Mesa signal does no more than move a sleeper from the queue of cv->sem to that of
 * `mutex`. There its `down` ends like a newcomer's, when somebody leaves, or at once if the monitor
 * is empty. */
void cond_pass_signal_on(condvar_t *cv);
