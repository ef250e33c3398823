/* The threads that play a scene. The thread that calls these directs them, and plays no part. */
#pragma once

#include <scenes/judge.h>
#include <scenes/moves.h>

struct player {
    struct team *team;
    int id; /* of its thread; 0 until it has one */
    int holds;
    int kind;       /* of the call that it makes in a scene that is not judged */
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

/* Whether the calls are printed. */
extern bool team_tells;

/* Makes a team of so many threads. The one for object 0 creates the subject, and destroys it. */
struct team *team_open(const struct repertoire *repertoire, int size, int threads, int object);

/* Makes those of the moves that can be made, waits until all have come to rest, and judges them.
 * The explorer tries other schedules only if `searched`. */
void team_play(struct team *team, const struct act *act, bool searched);

/* unjudged.c: scenes in which only the explorer looks for faults. In both, a thread makes a call
 * and then drops what that takes. */

/* The threads of `regulars` do so for ever, and those of `visitors` once. */
NORETURN void team_play_for_ever(struct team *team, const struct act *regulars,
                                 const struct act *visitors);

/* Every thread does so once, all at the same time. */
void team_rush(struct team *team, int kind);

/* For that file: starts the player's thread; makes a patient call; has the subject make any. */
void player_start(struct team *team, struct player *player, int (*body)(void *));
struct request player_request(const struct player *player, int kind);
int player_call(const struct player *player, const struct request *request);

/* Stores a world that explains the story so far, in which the killed threads are GONE. */
void team_copy_world(struct team *team, struct world *world);

/* For when no thread waits or holds anything. Ends them, and destroys the object. */
void team_close(struct team *team);
