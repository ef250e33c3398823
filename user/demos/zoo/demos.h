/* One short demo for each family of primitives. Each prints what really happened. */
#pragma once

#include <stdio.h>
#include <thread.h>

void demo_locks(void), demo_rwlocks(void);
void demo_barriers(void), demo_events(void), demo_counters(void);
void demo_queues(void), demo_timers(void), demo_latest(void);
void demo_parking(void), demo_synchronizer(void), demo_monitors(void);

/* Starts `body(number)`, and lets every thread run until it blocks or ends. Returns the id. */
int launch(int (*body)(void *), intptr_t number);

/* Joins the threads launched since the last call. */
void join_launched(void);
