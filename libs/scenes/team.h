/* The threads that play a scene. The thread that calls these directs them, and plays no part. */
#pragma once

#include <scenes/judge.h>
#include <scenes/moves.h>

struct player {
    struct team *team;
    int id; /* of its thread; 0 until it has one */
    int holds;
    int next;       /* the first move of the act that it has not looked at */
    bool is_busy;   /* in a call */
    bool is_killed; /* or will be, in this act */
    int due;        /* what would entitle a timed call of its to give up, in this act */
    int interrupts; /* that no call has reported, so that they may end a later one */
    nanos_t deadline, old_deadline; /* of the call that it is in, or 0; and as the act began */
};

struct team {
    const struct repertoire *repertoire;
    const struct subject *subject;
    int object; /* which of the subject's it plays on */
    struct act act;
    struct request requests[ACT_MAX]; /* for each move that is a call */
    int items, timed_calls;
    nanos_t last_deadline;
    bool all_leave, is_over;
    struct player interrupter; /* interrupts and kills */
    struct judge judge;
    struct player players[];
};

/* Makes a team of so many threads. The one for object 0 creates the subject, and destroys it. */
struct team *team_open(const struct repertoire *repertoire, int size, int threads, int object);

/* Makes those of the moves that can be made, waits until all have come to rest, and judges them.
 * The explorer tries other schedules only if `searched`. */
void team_play(struct team *team, const struct act *act, bool searched);

/* Sets each thread repeating its call and dropping what that takes. Nothing is judged. */
NORETURN void team_play_for_ever(struct team *team, const struct act *act);

/* Stores a world that explains the story so far, in which the killed threads are GONE. */
void team_copy_world(struct team *team, struct world *world);

/* For when no thread waits or holds anything. Ends them, and destroys the object. */
void team_close(struct team *team);
