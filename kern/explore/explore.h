/* The schedule explorer: runs one job again and again, each time in another order.
 * labcodes-docs/how-the-explorer-works.md is the guide to this folder:
 *
 *     runtime/   takes a run one step at a time, and puts the machine back for the next
 *     detect/    watches the steps for races, dead memory, idle loops and states seen before
 *     search/    chooses the steps
 *
 * A *run* is a series of *steps*. In a step one *actor* does one thing that others can see, such as
 * a `down` or an atomic load, and whatever private work follows. The actors are the threads, and
 * the clock, whose step is to move on to the next deadline. Between steps a *strategy* chooses
 * among the *options*.
 *
 * A step's *footprint* lists the locks and atomic variables that it used. Two steps whose
 * footprints do not conflict give the same result in either order, so only one order need be tried.
 * Ordinary variables stay out of footprints: if the race detector has no complaint, then locks
 * order all the accesses to them anyway.
 *
 * Every variable that is not LASTING goes back with the rest of the machine. */
#pragma once

#include <cpu.h>
#include <explore_hooks.h>
#include <failure.h>
#include <layout.h>
#include <observe.h>
#include <port.h>
#include <tcb.h>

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

/* What a step may be, and so what a token means. A token holds these bits: never renumber them. */
enum rule {
    RULE_FORMAT_1 = 1 << 0,       /* as in that format of token: none of the rules below it exist */
    RULE_RACES_ALLOWED = 1 << 1,  /* a race is no failure */
    RULE_RACY_SITES = 1 << 2,     /* some plain accesses count as atomic: see detect/sites.c */
    RULE_NO_BUFFERS = 1 << 3,     /* no store waits in a buffer */
    RULE_BUFFER_PLAIN = 1 << 4,   /* racing plain stores do too */
    RULE_WHOLE_STATES = 1 << 5,   /* no thread is set aside or forced: the search sees the cycles */
    RULE_IN_ORDER = 1 << 6,       /* POSIX's objects serve in order, and nothing is spurious */
    RULE_TIMED = 1 << 7,          /* the program uses time, so a sleep is more than a yield */
    RULE_LEAPS = 1 << 8,          /* the clock may leap before it is read */
    RULE_OTHER_CPUS_SHIFT = 9,    /* three bits: how many CPUs there are besides the first */
    RULE_EARLY_RELEASE = 1 << 12, /* nothing comes between an unlock and the step before it */
    RULE_SEEN_ENDS = 1 << 13,     /* a join may give up, so a thread's end is a step of its own */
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

/* Entry i counts the releases by actor i that are known. Those past the end are 0. */
struct clock {
    int length, capacity;
    uint32_t *entries;
};

struct actor {
    struct thread *thread; /* NULL once it has ended, and for the clock */
    char name[NAME_SIZE];  /* once it has ended */
    int index, pid;        /* of its process */

    /* Where it stands. */
    uintptr_t frame;   /* of sched_switch, when it last stopped */
    uintptr_t site;    /* the line of its program at which it has most lately been seen */
    bool has_point;    /* its present system call has had its scheduling point */
    bool is_posix;     /* that call is on one of POSIX's objects */
    bool in_transit;   /* it has been made or woken, and has not yet got to a point */
    bool has_cpu;      /* it stopped with interrupts off */
    bool needs_fence;  /* its next step must wait until its store buffer is empty */
    bool is_idle;      /* detect/idle.c has set it aside */
    bool is_watched;   /* it has repeated itself, so that file logs what it uses */
    struct gate *gate; /* runtime/gates.c */
    struct store_buffer *buffer;
    struct watch *watch;

    /* Its process's port, and its own part of that while others run. */
    struct port *port;
    struct port_context context;

    /* What has led up to its next step. */
    uint64_t history;          /* a hash of it all */
    int woken_by, last_step;   /* steps; the first is -1 once it has run */
    const struct actor *joins; /* one that has ended, and that its next step comes after */
    struct actor *next_woken;
    struct clock clock;
    struct clock before_fence, after_fence; /* for its relaxed stores, and from its relaxed loads */

    struct outputs *outputs; /* runtime/outputs.c */

    /* On its own clock, or 0: for detect/blocks.c and detect/unset.c. */
    uint32_t allocated_at, read_unset_at;
    uintptr_t lingers_at; /* detect/races.c */

    int passed_over; /* for how long it has been able to run and not been chosen */
    int clock_reads; /* since the clock last moved */

    /* The stack that its program runs on, and the part of that which others have used. */
    uintptr_t stack, stack_size, shared_start, shared_end;
    uintptr_t lasting_start; /* if it is a process's first: what outlives it begins here */
    uintptr_t main_end;      /* and once main has returned, its frame lay below this */

    /* For detect/state.c. */
    uint64_t stack_hash; /* 0 if it has run since */
    uint32_t unreleased; /* a hash of its accesses that it has not yet published */
    struct log_entry last_read;
    uintptr_t condition_site; /* where it last waited on a condition */
};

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
    int yields;
    int acts;          /* that a replay has told */
    int events;        /* accesses, calls and output */
    uint32_t accesses; /* its share of its actor's `unreleased` */
    struct footprint footprint;
    struct actor *woken;
};

struct run {
    bool active;
    struct job *job;
    nanos_t now;
    int actor_count, thread_count; /* so far; the second leaves out the library's own */

    int steps;             /* that have begun */
    int length;            /* the same, with long steps counting for more */
    int base, base_length; /* both of those, at the first choice; until then -1 and 0 */
    int horizon;           /* from this step on, choices are not the strategy's */
    int preemptions;
    struct step step;
    struct actor *turn; /* the latest to take a step other than a flush */
    bool turn_yielded;
    uint64_t state; /* equal in two runs if they differ only by independent steps */
    uint32_t trail; /* equal in two runs if they have done just the same */

    /* A store naturally reaches memory at once. Once one has been left waiting, all can wait. */
    int stores_waiting;
    bool stores_are_late;

    bool strict_priorities, has_one_way;            /* the second is explore_branch's */
    bool woke_spuriously, failed_weakly, has_leapt; /* each happens at most once */

    /* Until these are set, some looking can be saved. */
    bool clock_was_read, spurious_possible, has_freed, has_buffers;
    bool is_disturbed; /* by a kill, or anything else that explore_changes_everything is for */

    struct actor *actors[ACTORS_MAX];
};

extern struct run run;

/* For the next step. The first is the natural one. */
extern struct option options[OPTIONS_MAX];
extern int option_count;

/* A failure that is a cycle: steps `start` to `start + length` can repeat for ever. */
struct lasso {
    enum failure kind;
    int start, length;
    int victim; /* the actor that never gets on, or CLOCK for all of them */
};

struct search {
    const struct strategy *strategy;
    unsigned rules;
    bool rules_are_fixed; /* by a token, so nothing starts the search again */
    bool shows_output;
    bool is_replay;   /* of one schedule, which is told to the host step by step */
    bool is_speaking; /* what is printed now is that telling, and not the program's */
    int depth;        /* how many steps from the base are the strategy's to choose */
    int length_max;   /* a run is cut off this far from its base */
    int repeats;      /* the next run is the same as the last for so many steps */
    struct lasso lasso;

    uint64_t work; /* the lengths of all the runs */
    int schedules, finished;
    int bound_done;    /* the highest bound on preemptions that has been searched in full, or -1 */
    bool exhausted;    /* every schedule has been */
    bool has_cycles;   /* some run has come back to a state of its own */
    bool too_deep;     /* some run went past its horizon */
    bool never_ends;   /* some run was cut off, or reached a loop that goes on for ever */
    bool forced;       /* some thread was run for fairness' sake, with no alternative tried */
    const char *limit; /* a limit of the explorer's own that some run reached */
};

extern struct search search;

static inline bool rule_holds(unsigned rules)
{
    return (search.rules & rules) != 0;
}

static inline int modelled_cpus(void)
{
    return 1 + (int)(search.rules >> RULE_OTHER_CPUS_SHIFT & 7);
}

enum stop {
    STOP_FINISHED,  /* the program has ended */
    STOP_FAILED,    /* only if the strategy or the plan asks to go on from failures */
    STOP_REDUNDANT, /* other runs cover all that could follow */
    STOP_CUT,       /* the run cannot be taken to an end */
    STOP_RESTART,   /* the rules have changed, so the search must start again */
};

/* A way of choosing schedules. */
struct strategy {
    const char *name;
    void (*start)(const struct job *job); /* again after each STOP_RESTART */
    int (*choose)(void);                  /* returns an index in `options`, or calls run_stop */
    void (*step_done)(void);              /* may be NULL */
    void (*failing)(enum failure kind);   /* may be NULL; may call run_stop */
    bool (*next_run)(enum stop why);      /* sets search.repeats; false when there are no more */
};

extern const struct strategy bounded_search, complete_search, states_search, random_search,
    shrink_strategy, replay_strategy;

/* explore.c */

NORETURN void run_stop(enum stop why);

/* Stops a run that needs more of something than the explorer has. */
NORETURN void run_stop_at_limit(const char *limit);

/* Starts the search again under one more rule, unless a token has fixed what came before. */
void search_add_rule(enum rule rule);

/* The numbers in a plan's value such as "3,14,15", one at a time. False after the last. */
bool next_number(const char **text, uint32_t *number);

/* summary.c: what the host is told of a search. */

void summary_start(void);
void summary_add_caveat(const char *sentence);
void summary_note_step(void);
void summary_note_states(int count);
void summary_mark_search(bool complete);
void summary_mark_schedule(void);
void summary_mark_tersely(void);

/* The running thread's actor; NULL if no run is going on. */
ALWAYS_INLINE struct actor *acting(void)
{
    return current->actor;
}

#define for_each_actor(each)                                                                       \
    for (struct actor * each, **at_ = run.actors;                                                  \
         at_ < run.actors + run.actor_count && (each = *at_); at_++)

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
