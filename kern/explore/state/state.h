/* When two runs have come to the same state, and so must go on alike. */
#pragma once

#include <runtime.h>

enum sameness {
    BY_HISTORY,  /* they differ only in the order of independent steps; this is quick to tell */
    BY_CONTENTS, /* all that decides what can happen next is the same, however they got there */
};

/* Two states are taken to be the same if their keys are. A search says before its first run which
 * kind of key it will ask for, if that is BY_HISTORY. */
uint64_t state_key(enum sameness sameness);
void state_keep_history(void);

uint64_t history_key(void);
uint64_t contents_key(void);

/* progress.c, under RULE_WHOLE_STATES */

enum {
    STEP_READS = 1,   /* it looked at something that another thread could change */
    STEP_WORKS = 2,   /* it changed the program's memory, or printed */
    STEP_GETS_ON = 4, /* it was neither a turn of a waiting loop nor a wait's vain wake-up */
    STEP_ENDS = 8,    /* its thread */
    STEP_CALLS = 16,  /* a primitive, or the kernel */
    STEP_ACTS = 32,   /* that call took or gave something, or went to sleep */
};

/* Of the step that has just ended. */
unsigned step_progress(void);
