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

/* Where the hash of the actor's stacks is kept, as they are now; 0 if it is not known. A run that
 * repeats another finds them there too. */
uint64_t *known_stacks(const struct actor *actor, bool is_renamed);

/* alike.c. Under RULE_ALIKE a key does not say which thread is which. */

bool threads_are_alike(void);

/* Adds the hash of the threads and the memory to `*sum`. False if they must be told apart. */
bool alike_key(uint64_t *sum);

/* Of the latest key. Two states with one key have the same actor's part at each rank. A twin is the
 * actor of the next lower rank, if the two are in just the same state; otherwise it is -1. */
int state_rank(int actor);
int state_twin(int actor);

/* values.c: whether what is loaded or stored at the node is known to decide nothing so far. */
bool value_is_idle(int node);

/* progress.c, under RULE_WHOLE_STATES */

enum {
    STEP_READS = 1,   /* it looked at something that another thread could change */
    STEP_WORKS = 2,   /* it changed the program's memory */
    STEP_GETS_ON = 4, /* it was neither a turn of a waiting loop nor a wait's vain wake-up */
    STEP_ENDS = 8,    /* its thread */
    STEP_CALLS = 16,  /* a primitive, or the kernel */
    STEP_ACTS = 32,   /* that call took or gave something, or went to sleep */
    STEP_PRINTS = 64,
    STEP_IS_ENDLESS = 128, /* it ended in no loop that has a way out */
};

/* Of the step that has just ended. */
unsigned step_progress(void);
