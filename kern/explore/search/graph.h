/* The states that a search has reached, and for a program with cycles the steps between them. */
#pragma once

#include <path.h>

/* Sets of actors are single words. In states and edges, an actor is known by its rank. */
enum { GRAPH_ACTORS_MAX = 32, RANKS_MAX = 16 };

struct state {
    uint64_t hash;
    uint64_t asleep; /* the lanes that have not been tried from here, if there are no cycles */
    int depth;       /* where it was last on the path */
    int first_edge, edge_count;
    uint32_t blocked, locked_out; /* the actors that wait for any object, and for a lock */
    bool holds_back;              /* as gather_holds_back says */
};

/* Where an edge may lead, besides a state. */
enum {
    TO_UNKNOWN = -1,
    TO_THE_END = -2,
    TO_NOWHERE = -3, /* another edge stands for it */
    TO_TWIN = -4,    /* that edge is of the actor with the rank below */
};

struct edge {
    int to;
    struct option option;
    unsigned did; /* STEP_READS and the rest */
};

struct graph {
    struct state *states; /* the first is at the base */
    struct edge *edges;
    uint64_t *renamings; /* for each edge: four bits a rank, for the rank that it has afterwards */
    bool has_handlers;   /* of signals */
    int state_count, edge_count, capacity;
};

extern struct graph graph;

#define for_each_edge(edge, number)                                                                \
    for (const struct edge *edge = graph.edges + graph.states[number].first_edge,                  \
                           *end_ = edge + graph.states[number].edge_count;                         \
         edge < end_; edge++)

/* doubts.c: false if no cycle can be a failure. This works when threads stand for each other. */
bool graph_is_in_doubt(void);

/* Looks for a cycle that is a failure. If there is one, sets search.lasso and returns the options
 * that lead there from the base and twice round it. Otherwise NULL. */
const struct option *graph_find_failure(void);
