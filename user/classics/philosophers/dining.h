/* The dining philosophers: what a solution supplies.
 *
 * Philosophers sit round a table with one fork between each two. Each thinks, picks up both its
 * forks, eats and puts them down, again and again. A solution sees to it that
 *   - two neighbours never eat at once;
 *   - two who are not neighbours can;
 *   - there is no deadlock, and whoever waits does so asleep. */
#pragma once

#include "../common/classic.h"

enum { SEATS_MAX = 64 };

struct dining {
    struct solution solution;
    void (*init)(int seats, enum discipline discipline); /* there are at least 2 seats */
    void (*pick_up)(int seat);                           /* returns when `seat` may eat */
    void (*put_down)(int seat);
};

extern const struct dining dining_with_semaphores, dining_with_monitor;
