/* A station is one primitive under load. Its workers repeat `step`, while the main thread
 * interrupts them, kills them and changes their priorities. */
#pragma once

#include <assert.h>
#include <thread.h>

enum { WORKERS_PER_STATION = 4 };

struct worker {
    struct station *station;
    int number; /* among those of its station */
    int id;
    uint32_t random;

    /* Set while it waits, with no deadline, for what no other worker is obliged to supply. It says
     * whether the worker should have been woken: that is asked at the end, when all is still. */
    bool (*volatile is_due)(struct station *station);
    volatile bool done;
};

struct station_kind {
    size_t size;                            /* of its state, which starts as zeros */
    void (*open)(struct station *station);  /* makes the primitive */
    int (*step)(struct worker *worker);     /* returns 0, or why a wait was given up */
    void (*close)(struct station *station); /* checks the books, and destroys the primitive */
};

enum { COMPLETED, TIMED_OUT, INTERRUPTED, KILLED, OUTCOMES };

struct station {
    const char *name;
    const struct station_kind *kind;
    const void *calls; /* for the kind: how to work this primitive */
    int variant;       /* for those calls: a discipline, a policy, ... */
    void *state;
    unsigned outcomes[OUTCOMES];
    struct worker workers[WORKERS_PER_STATION];
};

#define STATION(name_, kind_, calls_, variant_)                                                    \
    {                                                                                              \
        .name = (name_), .kind = (kind_), .calls = (calls_), .variant = (variant_)                 \
    }

/* Each ends with a nameless station. */
extern struct station lock_stations[], channel_stations[], monitor_stations[], other_stations[];
extern struct station broken_station;

/* Fails the run in the station's name. */
#define REQUIRE(station, condition)                                                                \
    ((condition) ? (void)0 : syncore_panic("%s broke the rule %s", (station)->name, #condition))

#define ADD(counter, amount) __atomic_add_fetch(&(counter), amount, __ATOMIC_SEQ_CST)

/* worker.c */

#define LONGEST_DELAY (2 * MILLISECOND)

int random_below(uint32_t *random, int limit);
nanos_t random_delay(struct worker *worker);

/* A try, a short wait or an endless one, interruptible or not. */
timeout_t random_timeout(struct worker *worker);

/* The same, for a wait that may rightly never end. */
timeout_t random_timeout_until(struct worker *worker, bool (*is_due)(struct station *station));

/* Takes a little time, perhaps off the CPU. */
void dawdle(struct worker *worker);

extern volatile bool round_is_over;
void worker_start(struct worker *worker, uint32_t seed);
