/* What the runtime knows of a followed program: see RULE_FOLLOWED. */
#pragma once

#include <step.h>

struct actor;
struct fact;

/* facts.c: what a followed program tells of itself. Its nodes are numbered from 0. */

enum { NODE_OF_TIME = 0, NODES_MAX = 1 << 17 };

extern struct facts {
    const struct fact *all, *end; /* a copy, in which nodes are given by their numbers plus 1 */
    int node_count;
    const uint16_t *flags; /* of each node */
} facts;

/* The node that the mark after `pc` names, in the running thread's program; or -1. */
int facts_node_after(uintptr_t pc);

/* Sets a bit in the node's byte, in the running process. */
void facts_set(int node, uint8_t bit);

/* The last global variable that begins at or below the address, or NULL. */
const struct fact *facts_global_below(uintptr_t address);

/* sources.c: the calls that bring in values from outside, such as the time. */

enum source_state { SOURCE_IDLE, SOURCE_MATTERS, SOURCE_THROWN, NO_SOURCE };

enum source_state source_state(int node);

/* Returns whether the node was an idle source. If so, the search must start again. */
bool source_comes_to_matter(int node);

/* locals.c: the variables of a followed program's frames that other code can reach. */

struct local {
    const struct fact *fact; /* a FACT_LOCAL, or NULL */
    uintptr_t start;
    uintptr_t pc, frame; /* of its function */
    bool is_gap; /* the address is in a frame, where no pointer may lead; the nearest is given */
};

struct local local_at(const struct actor *actor, uintptr_t address);

/* Names what an access used, though its frame may have gone before the log was read. */
void report_accessed(const struct actor *actor, uintptr_t address, size_t size);
