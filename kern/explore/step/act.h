/* An *act* is one thing that happens in a search, as a value. The runtime tells of each, and any
 * file may listen. So a detector is one file, with one line for each kind of act that it reads:
 *
 *     static void check(const struct act *act) { ... }
 *     ON(ACT_ACCESS, check);
 *
 * A listener may fail the run or stop it, and must not switch threads. */
#pragma once

#include <layout.h>
#include <observe.h>
#include <port.h>

/* Each comment names the fields of `struct act` that are set, beside `actor`. */
enum act_kind {
    ACT_JOB,         /* the job `job` is to be searched; its rules can still be changed */
    ACT_RUN,         /* a run begins, from the very start of the program */
    ACT_CHOICE,      /* the options for the next step are known */
    ACT_NO_OPTIONS,  /* there are none */
    ACT_STUCK,       /* and no change of the rules will bring any */
    ACT_OFFERS,      /* a replay stops, to offer them to a player */
    ACT_STEP_BEGINS, /* see run.step */
    ACT_STEP_ENDS,
    ACT_RESUMES, /* the step's thread has the CPU */
    ACT_PAUSES,  /* it gives the CPU up, or ends */
    ACT_LENGTH,  /* a long step has added to the run's length */
    ACT_WORDS,   /* something that only a reader cares about: `words` */
    ACT_OUTPUT,  /* the program prints `size` bytes at `address` */
    ACT_TICK,    /* the clock is about to move */
    ACT_LOOKS,   /* the thread reads the clock */
    ACT_THROWS,  /* a die at `pc`, which gives `how` */
    ACT_SLEEPS,  /* it sleeps, and could be canceled there */
    ACT_JOINS,   /* it joins `thread`, which has ended already */
    ACT_ENDS,    /* it ends */
    ACT_EXITS,   /* the program ends, with the status `how` */
    ACT_FAILING, /* the run fails in the way `how`; a search may still stop it */
    ACT_REPORTS, /* it has not, and the report is about to be printed */
    ACT_FOUND,   /* it has been, and the search is to look for other failures */
    ACT_GOES_ON, /* so whoever found this one may change the rules, to get past it */
    ACT_OVER,    /* the search ends: with that failure reported, or with FAILURE_NONE */

    /* Memory: `how` has the bits of <port.h>, and there are `address`, `size` and `pc`. */
    ACT_ACCESS,   /* any access; `value` is its first word, as it was before; see also `node` */
    ACT_ATOMIC,   /* one that is a step of its own; ACT_ACCESS follows */
    ACT_BUFFERS,  /* a store that goes into its thread's buffer; so it does here */
    ACT_FLUSH,    /* a step in which such a store reaches memory */
    ACT_RETIRES,  /* it gets there, in whichever step; `value` is its place */
    ACT_CONFLICT, /* nothing orders the access after the earlier one `rival` */
    ACT_RACE,     /* that is about to be reported */
    ACT_GIVES_UP, /* nothing orders the end of its life, which `words` describe, after `rival` */
    ACT_ATTACHES, /* a process shows where its port is */
    ACT_FOLLOWS,  /* that process is followed, and the bytes of its nodes can be set */
    ACT_ENTERS,   /* a frame has a new variable that others can reach */
    ACT_ALLOCATES,
    ACT_FREES,
    ACT_ENTRY, /* an entry of the log that the runtime has no use for, with its `value` */

    /* Calls and objects. */
    ACT_SYSTEM_CALL, /* one begins; `how` is its `enum deed` */
    ACT_CALL,        /* it has come to its point; so is `how` here */
    ACT_CALL_FAILS,
    ACT_FINDS,     /* so it is here; it has found `object` by the user's struct at `address` */
    ACT_ASKS,      /* for the mutex or semaphore `object` */
    ACT_GATE,      /* it stops in front of that */
    ACT_EVENT,     /* `how` is an `enum event`, with its `object` and `thread` */
    ACT_MAKES,     /* `object` is being initialized */
    ACT_PUBLISHES, /* the user's struct at `address` is about to get the handle `how` */
    ACT_KINDS
};

struct act {
    struct actor *actor;
    uint32_t how, value;
    uintptr_t address, pc;
    size_t size;
    int node; /* in a followed program; otherwise -1 */
    const char *words;
    sync_object_t *object;
    union {
        struct thread *thread;
        const struct job *job;
        const struct use *rival;
    };
};

struct listener {
    enum act_kind kind;
    void (*hear)(const struct act *act);
    bool (*is_wanted)(void); /* asked before each ACT_RUN; NULL means yes */
    uint32_t only;           /* unless it is 0, `how` must have one of these bits */
};

/* Any further arguments set the last two fields by name. */
#define ON(act_kind, function, ...)                                                                \
    static const struct listener on_##act_kind##_##function                                        \
        __attribute__((section(".explore_listeners"), used, aligned(4))) = {                       \
            .kind = act_kind, .hear = function, __VA_ARGS__}

/* Tells every listener of ACT_JOB. */
void tell_job(const struct job *job);

/* Asks each listener whether it is wanted. */
void listeners_choose(void);

/* For each kind, those that are wanted, and then NULL. */
enum { LISTENERS_PER_KIND = 15 };
extern const struct listener *listeners[ACT_KINDS][LISTENERS_PER_KIND + 1];

ALWAYS_INLINE void tell_act(enum act_kind kind, const struct act *act)
{
    for (const struct listener **each = listeners[kind]; *each; each++)
        if (!(*each)->only || ((*each)->only & act->how))
            (*each)->hear(act);
}

/* Makes the act in a frame of its own. In the frame of a thread that stops, its leftovers would
 * tell equal states apart. `what` is its words, or else its object. */
void tell_made(enum act_kind kind, struct actor *actor, uint32_t how, const void *what,
               uintptr_t address, size_t size, uintptr_t pc);

#define TELL(kind, ...) (listeners[kind][0] ? tell_made(kind, __VA_ARGS__) : (void)0)

#define tell(kind, actor, how)   TELL(kind, actor, how, NULL, 0, 0, 0)
#define tell_words(actor, words) TELL(ACT_WORDS, actor, 0, words, 0, 0, 0)
#define tell_memory(kind, actor, how, address, size, pc)                                           \
    TELL(kind, actor, how, NULL, address, size, pc)
#define tell_object(kind, actor, how, object, address) TELL(kind, actor, how, object, address, 0, 0)
