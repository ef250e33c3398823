/* What the processes of a job share: memory, and the objects in it. See <posix_calls.h>. */
#pragma once

#include <process.h>

/* With sched_lock held: a process of the job has ended. */
void sharing_note_ending(struct job *job);

/* Whether the caller holds the library's mutex, and so is to be left alone for now. */
bool sharing_is_busy(void);

/* The job is over. */
void sharing_end(struct job *job);
