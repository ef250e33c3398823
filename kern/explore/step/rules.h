/* What a step may be, and so what a token means. */
#pragma once

#include <defs.h>

/* A token holds these bits: never renumber them. */
enum rule {
    RULE_FORMAT_1 = 1 << 0,       /* report/format1.c turns this into other rules */
    RULE_RACES_ALLOWED = 1 << 1,  /* a race is no failure */
    RULE_RACY_SITES = 1 << 2,     /* some plain accesses count as atomic: see runtime/sites.c */
    RULE_NO_BUFFERS = 1 << 3,     /* no store waits in a buffer */
    RULE_BUFFER_PLAIN = 1 << 4,   /* racing plain stores do too */
    RULE_WHOLE_STATES = 1 << 5,   /* no thread is set aside or forced: the search sees the cycles */
    RULE_IN_ORDER = 1 << 6,       /* POSIX's objects serve in order, and nothing is spurious */
    RULE_TIMED = 1 << 7,          /* the program uses time, so a sleep is more than a yield */
    RULE_LEAPS = 1 << 8,          /* the clock may leap before it is read */
    RULE_OTHER_CPUS_SHIFT = 9,    /* three bits: how many CPUs there are besides the first */
    RULE_EARLY_RELEASE = 1 << 12, /* nothing comes between an unlock and the step before it */
    RULE_SEEN_ENDS = 1 << 13,     /* a join may give up, so a thread's end is a step of its own */
    RULE_FOLLOWED = 1 << 14,      /* the program tells of its values and variables */
    RULE_UNCHECKED = 1 << 15,     /* its variables start as zeros, and it may leave its arrays */
    RULE_RACES_PASSED = 1 << 16,  /* racy sites are as if races were allowed; new races fail */

    /* For a followed program. Each is dropped if the program could tell. */
    RULE_ERASES = 1 << 17,  /* values that decide nothing are made 0: see state/values.c */
    RULE_GATHERS = 1 << 18, /* a join waits for all the threads of its kind: see runtime/gather.c */
    RULE_ALIKE = 1 << 19,   /* and those threads can stand for each other: see state/alike.c */
    RULES_OF_TOKENS = (1 << 26) - 1,

    /* No token holds these. They follow from the others. */
    RULE_NO_LIFETIMES = 1 << 26, /* objects, frames and the kernel's blocks are not followed */
    RULE_WORD_ORDER = 1 << 27,   /* atomic operations order by whole words, and all are updates */
    RULE_SLOW_IDLE = 1 << 28,    /* a loop is idle only after one more round, and logs its frames */
    RULE_UNSEEN_ENDS = 1 << 29,  /* RULE_SEEN_ENDS is never added */
};

extern unsigned rules;

static inline bool rule_holds(unsigned any)
{
    return (rules & any) != 0;
}

static inline bool reduction_holds(enum rule rule)
{
    return rule_holds(RULE_FOLLOWED) && rule_holds(rule);
}

/* Whether a followed program must keep to memory that is its own, and set. */
static inline bool memory_is_checked(void)
{
    return rule_holds(RULE_FOLLOWED) && !rule_holds(RULE_UNCHECKED);
}

static inline int modelled_cpus(void)
{
    return 1 + (int)(rules >> RULE_OTHER_CPUS_SHIFT & 7);
}
