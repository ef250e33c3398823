/* The plan: the jobs that this boot is for. See labcodes-docs/host-protocol.md. */
#pragma once

#include <defs.h>
#include <failure.h>

struct job;

/* The body of the first thread: runs every job, and powers off. */
int plan_run(void *unused);

/* The value of a key in the job's part of the plan, or NULL. */
const char *plan_text(const struct job *job, const char *key);

/* The same, as a decimal number. */
uint64_t plan_number(const struct job *job, const char *key, uint64_t otherwise);

/* Tells the host how the job that is running has ended. */
void plan_mark_end(enum failure failure, int status);
