/* What every scene of the museum has in common. A scene starts a few threads, has them use an
 * exhibit's functions, and judges what they do. Its own variables are atomic, so that the judge
 * needs no lock, and the explorer can switch threads at each of them. */
#pragma once

#include <assert.h>
#include <monitor.h>
#include <thread.h>

/* Each scene defines this. */
void scene(void);

/* For the exhibits that are monitors. The scene makes it, and so chooses its discipline. */
extern monitor_t monitor;
enum { CONDITIONS = 4 };

void stage_monitor(const char *name, enum discipline usual);

/* Both start a thread that plays a part, and return its id. */
int stage_start(const char *name, void (*part)(void));
int stage_start_with(const char *name, void (*part)(int), int number);

/* Waits for the latest thread that has not been waited for; or for all of them. */
void stage_join_last(void);
void stage_join_all(void);

/* Runs `act`, which is the scene or a check's own, and clears up. The monitor's discipline is
 * "hoare", "wait" or "mesa", or NULL for the usual one. */
void stage_perform(void (*act)(void), const char *discipline);
