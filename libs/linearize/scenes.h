/* Generates scenes from a specification, and plays them on an implementation under the explorer.
 *
 * A scene is a size and a series of *acts*. The *moves* of an act are made at once, by different
 * threads or by one in turn, and the next act begins when every thread has come to rest:
 *
 *     permits=0 A:down:timed B:down C:up+interrupt:A
 *
 * A move is THREAD:CALL, perhaps with `:try` or `:timed`; or interrupt:THREAD, kill:THREAD, or
 * `time`, which lets the earliest deadline pass. Only the last act's schedules are searched, since
 * each earlier one is the last of a smaller scene. Then calls are made to get every thread out,
 * and a few more to show any damage. All of it is judged.
 *
 * Other forms stand for scenes too long to write out:
 *
 *     slots=64 walk=7 threads=12 calls=400      random acts, from that seed; perhaps objects=2
 *     forever A:start_read+B:start_write        each takes and drops its hold, again and again
 *     forever A:start_read B:start_write        the same, but those of a second act come only once
 *     relay A:start_read+B:start_read C:start_write    A and B take turns, while the rest wait
 *     seats=9 rush                              every thread takes and drops its hold, all at once
 *
 * With `tell` before any scene, each call is printed as it is made and as it returns. */
#pragma once

#include <linearize/spec.h>
#include <timeout.h>

/* A call that a thread is to make. */
struct request {
    int kind; /* an index into the specification's calls */
    int who, argument;
    int object; /* 0, or 1 for the twin */
    timeout_t timeout;
};

/* Whether it is neither a try nor timed. */
LIBRARY_INLINE bool is_patient(const struct request *request)
{
    return request->timeout.deadline == TIME_NEVER;
}

/* An implementation. */
struct subject {
    const struct spec *spec;
    void (*create)(int size, int variant);
    int (*call)(const struct request *request); /* returns what the rule would */
    void (*destroy)(void);                      /* may be NULL */
    void (*cast)(int who,
                 int id); /* if not NULL, all threads start at once, and it hears of each */

    /* Whether `create` makes two objects. Some walks then use both, which shows up an
     * implementation that keeps part of their state in one global variable. */
    bool has_twin;
};

/* Which scenes to generate. */
struct repertoire {
    const struct subject *subject;
    const char *calls; /* their names, with spaces between; NULL for all */
    int variant;
    int smallest, small; /* the sizes: all from the first to the second */
    int threads;

    /* Every scene of up to `length` moves, whose last act has up to `together`. Of the ways to
     * reach one state of the specification, only the shortest is used. */
    int length, together;

    /* If this is not 0, each scene has from one to so many calls that are tries or give up. */
    int impatient;
    int fewest_impatient; /* if more than one, for a fault that needs them all */
    bool kills;           /* waiters are killed, and not timed out or interrupted */

    /* So many walks: half at the small sizes, and the rest up to these limits. */
    int walks, largest, crowd;

    bool unprobed; /* no calls that have PROBES are added after a scene */
    bool forever;  /* nobody may starve: every way to give each thread a call to repeat. With
                    * `crowd`, relays have up to so many threads */

    /* Says whether that thread, which waits with no deadline, is polling. May be NULL. */
    bool (*polls)(int id);
};

/* Plays that scene, and fails the run if it breaks a rule. With NULL, prints the scenes instead. */
void scenes_run(const struct repertoire *repertoire, const char *scene);
