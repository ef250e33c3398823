/* Ways of choosing schedules. Each is one file, which ends with a SEARCH. */
#pragma once

#include <state.h>

struct search {
    const char *name;
    unsigned reductions;                  /* rules that it adds, unless the plan has `reduce=0` */
    void (*start)(const struct job *job); /* again after each STOP_RESTART */
    int (*choose)(void);                  /* returns an index in `options`, or calls run_stop */
    void (*step_done)(void);              /* may be NULL */
    void (*failing)(enum failure kind);   /* may be NULL; may call run_stop */
    bool (*next_run)(enum stop why);      /* sets steering.repeats; false when there are no more */
};

/* The arguments set the other fields by name. */
#define SEARCH(word, ...)                                                                          \
    const struct search word##_search                                                              \
        __attribute__((section(".explore_searches"), used, aligned(4))) = {#word, __VA_ARGS__}

/* For a failure after which no run can be trusted. */
void search_ends_at_next_failure(void);

/* What the search has done so far. */
extern struct coverage {
    uint64_t work; /* the lengths of all the runs */
    int schedules, finished, states;
    int bound_done;    /* the highest bound on preemptions that has been searched in full, or -1 */
    bool is_complete;  /* the search has no more runs to make */
    bool exhausted;    /* every schedule has been searched */
    bool has_cycles;   /* some run has come back to a state of its own */
    bool too_deep;     /* some run went past its horizon */
    bool never_ends;   /* some run was cut off, or reached a loop that goes on for ever */
    bool forced;       /* some thread was run for fairness' sake, with no alternative tried */
    const char *limit; /* a limit of the explorer's own that some run reached */
} coverage;

/* A failure that is a cycle: steps `start` to `start + length` can repeat for ever. A run that has
 * been round it twice fails. */
extern struct lasso {
    enum failure kind;
    int start, length;
    int victim; /* the actor that never gets on, or CLOCK for all of them */
} lasso;
