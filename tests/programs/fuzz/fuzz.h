#pragma once

#include "../../../kern/mm/layout.h"

#include <calls.h>

enum { CALLERS = 4 };

/* A thread that makes random calls. It uses nothing of the C library that keeps state, since the
 * calls may wreck that. */
struct caller {
    uint32_t random;
    int id;
    bool forked; /* this is a copy of the caller, in a process that one of the calls made */
};

extern struct caller callers[CALLERS];

/* The processes that must survive, and whose ids are therefore never an argument. */
extern int supervisor_pid, subject_pid;

/* Most of a subject's calls come from the few rows that start here. Neighbouring rows are about the
 * same primitive, so this makes sequences such as enter, wait, signal likely. */
extern int first_favourite;

/* main.c: the body of a caller. */
NORETURN void caller_main(struct caller *caller);

/* calls.c */

int random_below(struct caller *caller, int limit);
void calls_init(void);

/* Makes one, checks its result as far as that can be known, and returns it. */
int call_at_random(struct caller *caller);
