/* Readers and writers: what a solution supplies.
 *
 * Readers and writers share a room. A solution sees to it that
 *   - a writer is alone in it;
 *   - readers can be in it together;
 *   - there is no deadlock, and whoever waits does so asleep;
 *   - it keeps to its policy. */
#pragma once

#include "../common/classic.h"

enum policy {
    READERS_FIRST,  /* a reader joins those inside even while a writer waits, who may starve */
    NOBODY_STARVES, /* neither side can keep the other out for ever */
};

struct room {
    struct solution solution;
    enum policy policy;
    void (*init)(enum discipline discipline);
    void (*start_read)(void);
    void (*end_read)(void);
    void (*start_write)(void);
    void (*end_write)(void);
};

extern const struct room room_with_semaphores, room_with_monitor;
extern const struct room fair_room_with_semaphores, fair_room_with_monitor;
