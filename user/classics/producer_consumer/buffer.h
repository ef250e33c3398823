/* Producers and consumers: what a solution supplies.
 *
 * Producers put items into a buffer with a fixed number of slots, and consumers take them out. The
 * slots are given, in ring.h, and know nothing of threads. A solution sees to it that
 *   - every item comes out exactly once, in the order in which they went in;
 *   - a put waits only while every slot is full, and a take only while every slot is empty;
 *   - there is no deadlock, and whoever waits does so asleep. */
#pragma once

#include "../common/classic.h"
#include "ring.h"

struct buffer {
    struct solution solution;
    void (*init)(int slots, enum discipline discipline); /* the ring is ready, and empty */
    void (*put)(int item);
    int (*take)(void);
};

extern const struct buffer buffer_with_semaphores, buffer_with_monitor;
