/* The schedule explorer: runs one job again and again on one CPU, each time in another order.
 *
 * A *run* is a series of *steps*. In a step one *actor* does one thing that others can see, such as
 * a `down` or an atomic load, and whatever private work follows. The actors are the threads, and
 * the clock, whose step is to move on to the next deadline. Between steps a *strategy* chooses
 * among the *options*. After each run the whole kernel is rewound.
 *
 * A step's *footprint* lists the locks and atomic variables that it used. Two steps whose
 * footprints do not conflict give the same result in either order, so only one order need be tried.
 * Ordinary variables stay out of footprints: if the race detector has no complaint, then locks
 * order all the accesses to them anyway. */
#pragma once

#include <cpu.h>
#include <explore_hooks.h>
#include <instrument.h>
#include <layout.h>
#include <observe.h>
#include <tcb.h>

enum {
    CLOCK = 0, /* its index among the actors; threads follow in order of creation */
    ACTORS_MAX = 256,
    DEPTH_MAX = 10000, /* steps that a search can choose */
    FOOTPRINT_MAX = 10,
    LENGTH_MAX = 100000, /* of a run */
    LENGTH_SHORT = LENGTH_MAX / 20,
};

struct footprint {
    bool everything; /* conflicts with every step */
    int count;
    uintptr_t places[FOOTPRINT_MAX]; /* addresses of words, plus 1 if changed */
};

struct actor {
    struct thread *thread;    /* NULL once it has ended, and for the clock */
    const struct thread *was; /* where it was, for a later thread may get the same stack */
    char name[NAME_SIZE];     /* once it has ended */
    int index;
    uint64_t history; /* a hash of all that has led up to its next step */
    int woken_by;     /* the step that made it runnable, until it runs; otherwise -1 */
    int last_step, steps_taken;
    const struct actor *joins; /* one that has ended, and that its next step comes after */
    int passed_over;           /* for how long it has been able to run and not been chosen */
    int clock_reads;           /* since the clock last moved */
    bool slept;                /* its latest wait had a deadline */
    bool has_point;            /* its present system call has had its scheduling point */
    bool is_watched;           /* it has repeated itself, so spin.c logs what it reads and writes */
    bool spinning;             /* see spin.c */
};

enum move {
    MOVE_RUN,      /* a runnable thread runs */
    MOVE_TICK,     /* the clock moves on */
    MOVE_SPURIOUS, /* a blocked thread wakes for no reason */
    MOVE_SETTLE,   /* a thread returns from thread_settle */
};

struct option {
    uint8_t actor, move;
    uint8_t cost; /* 1 if choosing it is a preemption */
};

/* The state of the present run. */
struct run {
    bool active;
    struct job *job;
    nanos_t now;
    struct actor actors[ACTORS_MAX];
    int actor_count;

    int steps;  /* that have begun */
    int length; /* the same, with long steps counting for more */
    int preemptions;
    struct actor *last; /* who is taking, or has just taken, the latest step */
    int last_woken_by;
    bool last_settled, last_yielded;
    bool step_is_visible;            /* it has done its one thing that others can see */
    int events;                      /* accesses and calls in it so far */
    struct footprint footprint;      /* of that step */
    struct actor *woken[ACTORS_MAX]; /* by that step */
    int woken_count;
    uint64_t state; /* equal in two runs if they differ only by independent steps */
    uint32_t trail; /* equal in two runs if they have done just the same */

    struct option options[ACTORS_MAX]; /* for the next step; the first is the natural one */
    int option_count;
    bool strict_priorities, spurious_used;

    /* Until these are set, some looking can be saved. */
    bool clock_was_read, spurious_possible;
    bool any_killed; /* or did anything else that explore_changes_everything is for */
};

extern struct run run;

/* The state of the search. */
struct search {
    const struct strategy *strategy;
    bool races_allowed, shows_output, narrates;
    bool is_speaking; /* what is printed now is narration, not the program's */
    int depth;        /* steps beyond this are not the strategy's to choose */
    int length_max;   /* a run is cut off here */
    uint64_t work;    /* the lengths of all the runs */
    bool can_end;     /* some run has ended, and soon */
    bool can_be_long; /* since then, another has reached LENGTH_MAX and been no livelock */
    int schedules, finished;
    int bound_done;    /* the highest bound on preemptions that has been searched in full, or -1 */
    bool exhausted;    /* every schedule has been */
    bool too_deep;     /* some run went past `depth` */
    bool never_ends;   /* some run was cut off, or reached a loop that goes on for ever */
    bool forced;       /* some thread was run for fairness' sake, with no alternative tried */
    const char *limit; /* a limit of the explorer's own that some run reached */
};

extern struct search search;

/* A way of choosing schedules. */
struct strategy {
    const char *name;
    void (*start)(const struct job *job);
    int (*choose)(void);     /* returns an index in run.options, or calls run_stop */
    void (*step_done)(void); /* may be NULL */
    bool (*next_run)(void);  /* false when there are no more */
};

extern const struct strategy bounded_search, complete_search, random_search, replay_strategy;

/* explore.c */

enum stop {
    STOP_FINISHED,  /* the program has ended */
    STOP_REDUNDANT, /* other runs cover all that could follow */
    STOP_CUT,       /* the run cannot be taken to an end */
    STOP_RESTART,   /* there are new scheduling points, so the search must start again */
};

NORETURN void run_stop(enum stop why);

/* Stops a run that needs more of something than the explorer has. */
NORETURN void run_stop_at_limit(const char *limit);

/* Memory that lasts until power-off, zero-filled the first time. `*table` remembers it. */
void explore_reserve(void *table, size_t size);

/* rewind.c */
void rewind_save(struct job *job);
void rewind_restore(void);

/* choice.c */
void choice_begin_run(void);
void choice_end_step(void);

/* The index in run.options of the actor's option, or -1. */
int choice_find(int actor);

/* Sends the host the choices of this run, where they were not the natural ones. */
void choice_mark_deviations(void);

/* actors.c */
void actors_begin_run(void);
const char *actor_name(const struct actor *actor);

/* The running thread's actor; NULL if no run is going on. */
ALWAYS_INLINE struct actor *acting(void)
{
    return current->actor;
}

/* points.c */

/* Ends the step. Returns when the running thread is next chosen. */
void switch_out(void);

/* A thread that does this much without a scheduling point is made to yield, as by a time slice. */
enum { SLICE_EVENTS = 4000 };
void end_slice(void);

/* Counts an access or a system call. */
ALWAYS_INLINE void count_event(void)
{
    if (unlikely(++run.events >= SLICE_EVENTS))
        end_slice();
}

/* The thread is about to do something at `pc`. If others can see it, it may have to wait. */
void arrive(struct actor *actor, bool is_visible, uintptr_t pc, uintptr_t address);

/* watchdog.c */
void watchdog_begin_run(void);

/* footprint.c */
void footprints_reserve(void);
void footprints_begin_run(void);
void footprint_add(const void *what, bool changes);
bool footprint_has(const struct footprint *footprint, const void *what);
bool footprints_conflict(const struct footprint *a, const struct footprint *b);

/* Folds the step that has just ended into run.state and the histories of those concerned. */
void footprint_record(void);

/* order.c: which accesses the program's synchronization has put in order. */
void order_reserve(void);
void order_begin_run(void);
void order_add_actor(const struct actor *actor);
void order_acquire(const struct actor *actor, const void *what);
void order_release(const struct actor *actor, const void *what);
void order_hand_over(const struct actor *from, const struct actor *to);

/* Entry i counts the releases by actor i that come before what `actor` does next. */
const uint32_t *order_clock(const struct actor *actor);

/* races.c */
void races_reserve(void);
void races_begin_run(void);
void races_check(enum access kind, uintptr_t address, size_t size, uintptr_t pc);
void races_forget(uintptr_t address, size_t size);
void races_free(uintptr_t address, size_t size, uintptr_t pc);

/* freed.c: blocks that a user program has freed, and that its heap has not yet taken back. */
void freed_begin_run(void);
void freed_add(uintptr_t address, size_t size, uintptr_t pc);
void freed_check(enum access kind, uintptr_t address, uintptr_t pc);
void freed_forget(uintptr_t address, size_t size);

/* sites.c: the instructions that race, which become scheduling points under `--races allow`. */
void sites_start(const struct job *job);
void sites_begin_run(void);
bool site_is_racy(uintptr_t pc);
void site_set_racy(uintptr_t pc);
void sites_mark(void);

/* spin.c */
void spin_reserve(void);
void spin_forget(struct actor *actor);
void spin_log(struct actor *actor, uintptr_t address, size_t size, bool writes);

ALWAYS_INLINE void spin_watch(struct actor *actor, uintptr_t address, size_t size, bool writes)
{
    if (actor->is_watched)
        spin_log(actor, address, size, writes);
}

void spin_note_output(struct actor *actor);
void spin_note_lock(struct actor *actor, const sync_object_t *object);

/* The thread is about to do something at `pc`. Returns whether it has come round a loop without
 * changing anything, and would do so again. */
bool spin_detect(struct actor *actor, uintptr_t pc, uintptr_t address);
void spin_for_ever(struct actor *actor);
void spin_end_step(struct actor *actor);
bool spin_may_go_on(struct actor *actor);
bool spin_watches(struct actor *actor, const void *what);

/* Whether the loop waits for something, as opposed to being all that the thread is for. */
bool spin_is_waiting(struct actor *actor);

/* frames.c: the running thread's frames, as far as they are of the program's own code. */
struct frames {
    uint32_t hash;      /* of their variables, and if `with_calls` of where every call was made */
    uintptr_t stack;    /* where the innermost ends */
    uint32_t innermost; /* tells that call of its function from any other */
};

struct frames frames_survey(bool with_calls);

/* narrate.c: tells the host what a replay does. */
void narrate_step(const struct option *option);
void narrate_options(void);
void narrate_call(void);
void narrate_access(int step, enum access kind, uintptr_t address, size_t size, uintptr_t pc);
void narrate_event(enum event event, const sync_object_t *object, const struct thread *thread);
void narrate_words(const char *words);

/* Called as each step of a replay begins, for a debugger to stop at. The first is step 1. */
void replay_step(int step);

static inline uint32_t hash32(uint32_t hash, uint32_t word)
{
    hash = (hash ^ word) * 0x9e3779b1U;
    return hash ^ hash >> 15;
}

/* The numbers in a plan's value such as "3,14,15", one at a time. False after the last. */
bool next_number(const char **text, uint32_t *number);
