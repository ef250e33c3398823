/* A specification in motion. A *world* is one state that the object and its callers could be in. */
#pragma once

#include <failure.h>
#include <linearize/spec.h>

/* Fails for a fault of the check's author. The grader knows these words, and takes no marks. */
#define SET_UP_FAULT(...) fail(FAILURE_MISUSE, "the check is set up wrongly: " __VA_ARGS__)

enum { THREADS_MAX = 64, KINDS_MAX = 32 };

enum phase {
    IDLE,
    CALLED, /* and yet to arrive */
    WAITING,
    DONE, /* it has taken effect, and is yet to return */
    GONE, /* the thread has been killed */
};

enum manner { PATIENT, TRY, TIMED };

/* What entitles a call to give up. All but the last oblige it to. */
enum { DUE_TIME = 1, DUE_INTERRUPT = 2, DUE_KILL = 4, DUE_OLD_INTERRUPT = 8 };

/* A thread, and its call. The fields that mean nothing in its phase are 0. */
struct party {
    int result;
    int16_t argument;
    uint8_t phase, holds;
    uint8_t kind, manner, due;
    uint8_t line, place; /* places run through all the lines, from 0 */
    int8_t excuse;
    bool chosen;
    bool asleep; /* it was in its place when all last came to rest */
};

/* Worlds are copied and compared as plain words. The specification's state follows the parties. */
struct world {
    int waiters;
    struct party party[];
};

struct model {
    const struct spec *spec;
    int size, variant, threads;
    bool keeps_places; /* if not, all are 0, so that fewer worlds differ */
    size_t bytes;      /* of a world */
};

void model_init(struct model *model, const struct spec *spec, int size, int variant, int threads);

/* Zero-filled. Fails the run if there is none. */
void *model_allocate(size_t size);

/* The first world. The caller gives it to memory_free. */
struct world *world_new(const struct model *model);
void world_copy(const struct model *model, struct world *to, const struct world *from);
bool worlds_are_equal(const struct model *model, const struct world *a, const struct world *b);
uint32_t words_hash(uint32_t hash, const void *words, size_t bytes);
void *world_state(const struct model *model, struct world *world);

/* What the rule for `who`'s call would be told. */
struct turn world_turn(const struct model *model, struct world *world, int who);

/* Asks the rule of a call that is CALLED or WAITING, and does as it says. Where it may wait or not,
 * `lingers` decides. Returns the turn, for what the rule left in it. */
struct turn world_ask(const struct model *model, struct world *world, int who, bool lingers);

/* Lets waiters go, oldest first, for as long as any must; without `lingers`, as long as any may. */
void world_serve(const struct model *model, struct world *world, bool lingers);

/* These three are for a waiter: it gives up with `error`; it starts again as a newcomer; it goes to
 * the back of its line. */
void world_give_up(const struct model *model, struct world *world, int who, int error);
void world_start_again(struct world *world, int who);
void world_requeue(const struct model *model, struct world *world, int who, int line);

/* The call takes effect, with that result. */
void world_finish(const struct model *model, struct world *world, int who, int result);

/* What a thread holds after a call that began with `holds`. */
int holds_after(const struct call_kind *kind, int holds, int result);
