/* A worker that does jobs until it is told to stop. */
#pragma once

#include "stage.h"

/* The worker's loop: calls do_job once for each permit that it takes from `jobs`. */
void work(semaphore_t *jobs, void (*do_job)(void));

/* Makes `work` return in that thread, even if it is asleep. */
void dismiss(int worker);
