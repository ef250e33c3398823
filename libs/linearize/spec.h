/* Specifications of objects whose calls can wait: which calls may return, with what, and which
 * must wait. <linearize/scenes.h> holds an implementation against one.
 *
 * A specification has no threads or locks of its own. It has a *rule* for each kind of call, which
 * looks at the state and either makes the call take effect or says why it must wait:
 *
 *     RULE take_a_permit(struct turn *t)
 *     {
 *         int *permits = t->state;
 *
 *         if (*permits == 0)
 *             return must_wait(t, "there is no permit");
 *         --*permits;
 *         return 0;
 *     }
 *
 * A call *arrives* at some instant after it was made, and its rule is asked. If it must wait it
 * joins a *line*, and its rule is asked again as things change. An implementation is right if
 * instants can be found that explain all that it did, and if, whenever every thread has come to
 * rest, each call that has not returned is one that its rule still keeps waiting. */
#pragma once

#include <defs.h>
#include <error.h>

/* A rule's result for an arriving call that has done part of its work, and is to be asked again. */
enum { GOES_ON = INT32_MIN + 1 };

enum { WAITS = INT32_MIN /* a rule's result for a call that does not return yet */, NOBODY = -1 };

/* What a rule is told. */
struct turn {
    void *state;       /* the specification's own; a rule that returns WAITS leaves it alone */
    int size, variant; /* of the object in this scene */
    int threads;       /* they are numbered from 0 */
    int who;           /* the caller */
    int argument;
    int line;     /* in which it waits, or NOBODY while it is arriving */
    int excuse;   /* for a call that COMES_BACK: the error with which it gave up, or 0 */
    bool chosen;  /* see spec_move */
    bool is_late; /* it is a try, or its deadline may have passed */

    /* The judge's. */
    const struct model *model;
    struct world *world;
    const char *reason;
    bool lingers, had_a_choice;
};

/* Begins a rule. The explorer is not to take a rule for part of the program. */
#define RULE UNTRACKED static int

enum {
    CAN_TRY = 1 << 0,     /* it may be made as a try, which gives -E_TIMEOUT where it would wait */
    CAN_GIVE_UP = 1 << 1, /* it may have a deadline, and be interrupted */
    COMES_BACK = 1 << 2,  /* having given up it arrives again, with an excuse, and may wait more */
    NEW_ITEM = 1 << 3,    /* its argument is 1 the first time, then 2, and so on */
    OBSERVES = 1 << 4,    /* it changes nothing, so it is made after every scene */
    PROBES = 1 << 5,      /* it is made after every scene, to show damage that was left behind */
    ALONE = 1 << 6,       /* two of them must not overlap */
    FINAL = 1 << 7,       /* little can happen after it, so a walk leaves it until late */
    AT_REST = 1 << 8,     /* it is no single step, so it is made only while nothing else goes on */
};

/* One kind of call. `takes`, `drops` and `needs` are bits that stand for what a thread can hold.
 * A thread makes only those calls that fit what it holds. */
struct call_kind {
    const char *name;
    int (*rule)(struct turn *t);
    const char *promise; /* for the report, if it waits too long or gives a wrong result */
    int flags;
    int line;     /* which it joins if it must wait */
    int argument; /* unless NEW_ITEM */
    int takes;    /* held once it has succeeded */
    int drops;    /* held before, and not after */
    int needs;    /* held before and after, but not while it waits, nor if it is killed there */
    int (*allowed)(struct turn *t); /* whether a thread may make it now; NULL means always */
};

enum order {
    ANY_ORDER,  /* spec_ahead is always 0 */
    BY_ARRIVAL, /* each line is in order of arrival */
    BY_SLEEP,   /* the same, but a call is sure of its place only once all have come to rest */
};

struct spec {
    const char *name;
    const struct call_kind *calls; /* ends with one that has no name */
    size_t state_size;             /* plain bytes, zero at first; keep the unused ones zero */
    int (*start)(struct turn *t);  /* sets the first state, from the size; may be NULL */
    const char *size_name;         /* "slots"; NULL if the object has no size */
    enum order order;
    bool hands_over; /* a waiter goes at the very instant that it can, so nobody slips in first */
    bool seated;     /* there are `size` threads, and it matters which is which */
    bool nests;      /* a thread may hold several things, which it takes lowest bit first */
    bool spins;      /* waiters do not sleep, so no scene leaves one waiting */
};

/* For rules. */

UNTRACKED static inline int must_wait(struct turn *t, const char *reason)
{
    t->reason = reason;
    return WAITS;
}

/* Where either is right:  if (... && may_wait(t)) return WAITS; */
UNTRACKED static inline bool may_wait(struct turn *t)
{
    t->had_a_choice = true;
    return t->lingers;
}

/* How many threads hold any of `what`; whether that thread does. */
int spec_holders(const struct turn *t, int what);
bool spec_holds(const struct turn *t, int who, int what);

/* How many others wait in that line; how many of those came before the caller. */
int spec_waiting(const struct turn *t, int line);
int spec_ahead(const struct turn *t, int line);

/* The line in which that thread waits; the first thread in a line, and the last. Or NOBODY. */
int spec_line_of(const struct turn *t, int who);
int spec_first(const struct turn *t, int line);
int spec_last(const struct turn *t, int line);

/* How many calls have given up and are yet to come back. */
int spec_coming_back(const struct turn *t);

/* For an arriving call that has had some effect already: waits at the back of that line. */
int spec_join(struct turn *t, int line);

/* Makes a waiter's call return 0; makes those of a whole line do so. */
void spec_release(struct turn *t, int who);
void spec_release_all(struct turn *t, int line);

/* Sends a waiter to the back of another line, where only a kill can make it give up. Its rule is
 * told `chosen` from then on. The second does so for a whole line, in order. */
void spec_move(struct turn *t, int who, int line, bool chosen);
void spec_move_all(struct turn *t, int from, int to);
