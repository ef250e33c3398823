/* Deadlines and time slices. There is no steady tick: each CPU sets its timer for the next thing
 * that is due, so an idle machine sleeps undisturbed. */
#pragma once

#include <wait.h>

#define TIME_SLICE (2 * MILLISECOND)

/* time_now, for the kernel's own use. */
nanos_t clock_now(void);

/* Handles this CPU's timer interrupt. Returns whether its time slice is over. */
bool timer_interrupt(void);

/* Makes slices vary at random, between a few microseconds and TIME_SLICE. Seed 0 turns this off. */
void timer_vary_slices(uint32_t seed);

/* The rest need sched_lock. */

bool timer_has_passed(nanos_t deadline);

/* Has the waiter claimed with -E_TIMEOUT at its deadline, unless cancelled first. */
void timer_start(struct waiter *waiter);
void timer_cancel(struct waiter *waiter);

/* TIME_NEVER if no waiter has one. */
nanos_t timer_next_deadline(void);

/* Claims every waiter whose deadline is `now` or earlier. */
void timer_expire(nanos_t now);

/* This CPU is about to run threads, or to halt. */
void timer_set_slicing(bool slicing);
