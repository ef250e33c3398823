/* The path of a depth-first search: a node for each step of the present run. The next run repeats
 * the path as far as some node, and takes another branch there. */
#pragma once

#include <explore.h>

struct branch {
    struct option option;
    enum { UNWANTED, WANTED, DONE } state;
    bool is_asleep;             /* these two are for the complete search */
    struct footprint footprint; /* known if done or asleep */
};

struct node {
    struct branch *branches, *taken;
    int count;
    uint32_t trail;
};

extern struct node *path;

void path_start(void);

/* If this step is one that the run repeats, returns the index of its choice; otherwise -1. */
int path_repeat(void);

/* Whether the latest step has not been taken from its node before. */
bool path_step_is_new(void);

/* Adds the node for this step, with every branch unwanted. */
struct node *path_extend(void);

/* Takes the node's first wanted branch and returns its index, or -1 if there is none. */
int path_take(struct node *node);

/* Prepares the next run, from the deepest node with a wanted branch. False if there is none. */
bool path_backtrack(void);
