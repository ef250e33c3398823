/* A crowd: threads that each play a role for some rounds, in whatever order the scheduler likes. */
#pragma once

#include "role.h"

#include <sync_object.h>

enum phase { RESTING, WAITING, INSIDE, FINISHED };

struct worker {
    const struct role *role;
    int index, rounds;
    char name[NAME_SIZE];
    int thread;
    uint32_t random;

    /* Only the picture reads these, without a lock: a stale value spoils one frame at most. */
    volatile enum phase phase;
    volatile unsigned since; /* the value of crowd.changes when the phase began */
    volatile int rounds_done;
};

struct crowd {
    struct worker *workers;
    int count;
    unsigned changes; /* of phase, by anyone */
};

/* So many threads of one role, and the rounds that they share between them. */
struct group {
    const struct role *role;
    int threads, rounds;
};

struct picture;
typedef void draw_t(struct picture *picture, const struct crowd *crowd);

/* Runs the groups until every thread has finished; `draw` shows them to anyone watching.
 * Returns the most threads that were inside at one time. */
int crowd_run(const struct group *groups, int group_count, draw_t *draw);

/* Gives the other threads a chance to do harm, at a place where they should not be able to. */
void crowd_stumble(void);
