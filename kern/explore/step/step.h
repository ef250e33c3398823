/* The schedule explorer runs one job again and again, each time in another order.
 * labcodes-docs/how-the-explorer-works.md is the guide. Each folder uses only those before it:
 *
 *     step/      the words that the others share: steps, acts and rules
 *     runtime/   takes a run one step at a time, and puts the machine back for the next
 *     detect/    finds faults in what the steps do
 *     state/     says whether two runs have come to the same state
 *     search/    chooses the steps
 *     report/    tells the host, and translates what older tokens need
 *
 * A *run* is a series of *steps*. In a step one *actor* does one thing that others can see, such as
 * a `down` or an atomic load, and whatever private work follows. The actors are the threads, and
 * the clock, whose step is to move on to the next deadline. Between steps a *search* chooses among
 * the *options*.
 *
 * A step's *footprint* lists the locks and atomic variables that it used. Two steps whose
 * footprints do not conflict give the same result in either order, so only one order need be tried.
 * Ordinary variables stay out of footprints: if the race detector has no complaint, then locks
 * order all the accesses to them anyway.
 *
 * Every variable that is not LASTING goes back with the rest of the machine. */
#pragma once

#include <act.h>
#include <rules.h>

enum {
    CLOCK = 0, /* its index among the actors; threads follow in order of creation */
    ACTORS_MAX = 1280,
    OPTIONS_MAX = 3 * ACTORS_MAX,
    DEPTH_MAX = 10000,         /* steps that a search can choose, */
    STATES_DEPTH_MAX = 200000, /* unless it remembers states */
    LENGTH_MAX = 100000,       /* of a run, from its first choice */
    STATES_LENGTH_MAX = 10 * LENGTH_MAX,
    FOOTPRINT_MAX = 10,
};

/* A place is a word of physical memory, with these in its low bits. */
enum {
    PLACE_CHANGED = 1,
    PLACE_WAS_CLOSED = 2, /* a gate, which nobody could have passed just before the step */
    PLACE_FLAGS = 3,
};

struct footprint {
    bool everything; /* conflicts with every step */
    int count;
    uintptr_t gate; /* the place for which the step had to wait, if any */
    uintptr_t places[FOOTPRINT_MAX];
};

void footprint_add(struct footprint *footprint, uintptr_t place);

/* The place, with its flags; 0 if it is not there. */
uintptr_t footprint_find(const struct footprint *footprint, uintptr_t place);
bool footprints_conflict(const struct footprint *a, const struct footprint *b);

enum move {
    MOVE_RUN,      /* a runnable thread runs */
    MOVE_TICK,     /* the clock moves on */
    MOVE_SPURIOUS, /* a blocked thread wakes for no reason */
    MOVE_SETTLE,   /* a thread returns from thread_settle */
    MOVE_FLUSH,    /* the oldest store in a thread's buffer reaches memory */
};

struct option {
    uint16_t actor;
    uint8_t variant; /* which of the ways in which the step can go; 0 is the usual one */
    uint8_t move : 4;
    uint8_t cost : 4; /* in preemptions */
};

/* The steps of one lane are in order. A thread's buffer is a lane apart from the thread. */
static inline int lane_of(struct option option)
{
    return 2 * option.actor + (option.move == MOVE_FLUSH);
}

/* The number by which a token names the option. For most it is the actor's index. */
static inline int option_id(struct option option)
{
    return option.actor + 2048 * (option.move == MOVE_FLUSH ? 1 : 2 * option.variant);
}

/* The step that is being taken, or has just been. */
struct step {
    struct option option;
    struct actor *actor;
    uintptr_t site;  /* where its actor stood before it */
    int needs[2];    /* earlier steps without which it could not have been taken, or -1 */
    bool is_visible; /* it has done its one thing that others can see */
    bool was_in_transit, has_released;
    bool is_in_primitive; /* interrupts are off for the spinlock of one, and not for the program */
    bool is_quiet_exit;   /* see runtime/gather.c */
    int yields, slices;
    struct footprint footprint;
    struct actor *woken;
    const struct actor *joins; /* one that had ended, and that the next step of its actor follows */
};

static inline uint32_t hash32(uint32_t hash, uint32_t word)
{
    hash = (hash ^ word) * 0x9e3779b1U;
    return hash ^ hash >> 15;
}

static inline uint64_t hash64(uint64_t hash, uint64_t more)
{
    hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93ULL + more + 1;
    return (hash ^ hash >> 32) * 0xd6e8feb86659fd93ULL;
}

/* For long series: multiply with carry, which has 64 bits of state and one multiplication a word.
 */
#define HASH_WORD(low, high, word)                                                                 \
    __asm__("xorl %2, %%eax; movl $0xfffb6e25, %%edx; mull %%edx; addl %1, %%eax; adcl $0, %%edx;" \
            "movl %%edx, %1"                                                                       \
            : "+a"(low), "+r"(high)                                                                \
            : "g"(word)                                                                            \
            : "edx", "cc")
