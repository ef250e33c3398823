/* Moves: which can be made, what they would do, and how they are written. */
#pragma once

#include <linearize/scenes.h>
#include <scenes/model.h>

enum {
    ACT_MAX = 8,                             /* moves in one act */
    MOVES_MAX = THREADS_MAX + 4 * KINDS_MAX, /* that are listed at once */
};

enum deed { CALL, INTERRUPT, KILL, TIME };

struct move {
    uint8_t deed, who, kind, manner;
};

struct act {
    int count;
    struct move moves[ACT_MAX];
};

/* What limits the choice of a move. */
struct menu {
    uint32_t kinds; /* a bit for each kind of call */
    int threads;
    bool impatient;  /* calls may be tries, or timed */
    bool interrupts; /* timed waiters may be interrupted, and time may pass */
    bool kills;
    const struct world *start; /* as the act began; NULL if it is only beginning */
};

uint32_t kinds_named(const struct spec *spec, const char *names);

/* Whether a thread that holds so much may make the call; whether the specification allows it. */
bool call_fits(const struct spec *spec, int kind, int holds);
bool call_is_allowed(const struct model *model, struct world *world, int who, int kind);

/* The first of `kinds` that takes a hold, or NOBODY. */
int call_that_takes(const struct spec *spec, uint32_t kinds);

/* The first kind of call that drops something of `holds`. */
int call_that_drops(const struct spec *spec, int holds);

/* Lists the moves that could be added to `act`, whose moves so far have led to `world`. Where
 * threads are all alike, only one of those that hold nothing is used. Returns the number. */
int moves_list(const struct model *model, struct world *world, const struct menu *menu,
               const struct act *act, struct move *moves);

/* One of the things that the move could lead to, once all have come to rest. `item` is the argument
 * for a call that takes a new one. */
void move_predict(const struct model *model, struct world *world, struct move move, int item);

/* Finds up to LOOK_AHEAD calls which, made one after another, bring the end nearer: the end being
 * when no thread waits or holds anything. Returns the number. */
enum { LOOK_AHEAD = 4 };
int moves_towards_end(const struct model *model, struct world *world, uint32_t kinds,
                      struct move *way);

/* The kernel and the user library each have one. */
int cprintf(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* script.c. The readers pass over what they read, and fail the run if it makes no sense. */
void script_print_act(const struct spec *spec, const struct act *act);

/* Prints a line such as "scene: A calls put", for the grader to put in its report. */
void script_tell(const struct spec *spec, const struct request *request, const char *deed);

void script_read_act(const struct model *model, const char **text, struct act *act);
bool script_read_word(const char **text, const char *word);
bool script_read_number(const char **text, const char *name, int *number);

/* endless.c */
void endless_print(const struct repertoire *repertoire);

/* generate.c */
void script_print_size(const struct repertoire *repertoire, int size);
void scenes_print(const struct repertoire *repertoire);

/* Whether all the threads of a table of that size may take their holds at once. */
bool rush_is_possible(const struct repertoire *repertoire, int size);

static inline uint32_t random_below(uint32_t *seed, uint32_t limit)
{
    *seed = *seed * 1664525 + 1013904223;
    return (words_hash(0, seed, sizeof *seed) >> 4) % limit;
}
