/* The states that a search has reached, and for a program with cycles the steps between them. */
#pragma once

#include <path.h>

/* Sets of actors are single words. */
enum { GRAPH_ACTORS_MAX = 32 };

struct state {
    uint64_t hash;
    uint64_t asleep; /* the lanes that have not been tried from here, if there are no cycles */
    int depth;       /* where it was last on the path */
    int first_edge, edge_count;
    uint32_t blocked, locked_out; /* the actors that wait for any object, and for a lock */
};

/* Where an edge may lead, besides a state. */
enum { TO_UNKNOWN = -1, TO_THE_END = -2, TO_NOWHERE = -3 /* another edge stands for it */ };

struct edge {
    int to;
    struct option option;
    unsigned did; /* STEP_READS and the rest */
};

struct graph {
    struct state *states; /* the first is at the base */
    struct edge *edges;
    int state_count, edge_count, capacity;
};

extern struct graph graph;

/* Looks for a cycle that is a failure. If there is one, sets search.lasso and returns the options
 * that lead there from the base and twice round it. Otherwise NULL. */
const struct option *graph_find_failure(void);
