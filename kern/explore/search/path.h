/* The path of a depth-first search: a node for each step of the present run, from its base. The
 * next run repeats the path as far as some node, and takes another branch there.
 *
 * The plan's keys `machines` and `machine` share a search among so many machines. Near its root
 * each of them takes every branch, and each part of the tree below that belongs to one of them. */
#pragma once

#include <search.h>

struct branch {
    struct option option;
    enum { UNWANTED, WANTED, DONE } state : 8;
    bool is_asleep, is_private; /* the second, if its step was in transit and touched nothing */
    const struct footprint *footprint; /* if it is done or asleep, and path_step_done is in use */
};

struct node {
    struct branch *branches, *taken;
    int count;
    uint32_t trail;
    struct footprint *footprints_end;
    unsigned width; /* of the tree here, at a guess */
    uint64_t ranks; /* four bits for each actor: see state_rank */
    int state;      /* for the search that remembers them; or minus how many have passed without */
};

extern struct node *path;

/* The index in `path` of the step that is being chosen. */
static inline int path_depth(void)
{
    return run.steps - run.base;
}

void path_start(const struct job *job);

/* If this step is one that the run repeats, returns the index of its choice; otherwise -1. */
int path_repeat(void);

/* Adds the node for this step, with every branch unwanted. */
struct node *path_extend(void);

/* Whether every machine of a shared search comes to this node. */
bool path_is_common(const struct node *node);

/* Takes the node's first wanted branch and returns its index. Stops the run if there is none. */
int path_take(struct node *node);

/* If the latest step has not been taken from its node before, keeps its footprint and returns the
 * node. Otherwise NULL. */
struct node *path_step_done(void);

/* A branch that is done falls asleep for its siblings' runs until a conflicting step is taken,
 * because until then taking it would only repeat what has been seen. */
void path_inherit_sleepers(struct node *node);

/* Wants every branch that is awake. The first is that of a thread in transit, if there is one. */
void path_want_all(struct node *node);

/* If the node's latest step was one in transit, and touched nothing, then it could as well come
 * first in every run from there. Drops the other branches, and returns true. */
bool path_drop_alternatives(struct node *node);

/* Prepares the next run, from the deepest node with a wanted branch. False if there is none. */
bool path_backtrack(void);
