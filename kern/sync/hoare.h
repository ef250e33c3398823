/* The four operations of Hoare's monitor. Programs call them through monitor.c, which has already
 * made sure that the caller is outside for the first, and inside for the others.
 *
 * Each returns 0, or the error of its `down`. After an error the caller is outside. */
#pragma once

#include <monitor.h>

int hoare_enter(monitor_t *m);
int hoare_leave(monitor_t *m);
int hoare_wait(condvar_t *cv, timeout_t timeout);
int hoare_signal(condvar_t *cv);
