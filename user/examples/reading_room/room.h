/* Readers and writers, in Hoare's style and in Mesa's, with the same policy:
 *
 *   - readers share the room, and a writer has it alone;
 *   - a reader that arrives while a writer is waiting does not go in ahead of it;
 *   - the readers that are waiting when a write ends go in before the next waiting writer.
 *
 * Invariant: readers >= 0, and while `writing`, readers == 0. */
#pragma once

#include <monitor.h>

struct room {
    monitor_t monitor; /* guards the fields below */
    int readers;
    bool writing;

    /* Only the Mesa style needs these. */
    int writers_waiting;
    unsigned writes_done;
};

enum {
    MAY_READ,  /* !writing, and it is the readers' turn */
    MAY_WRITE, /* !writing && readers == 0 */
    ROOM_CONDITIONS
};

/* For a SIGNAL_URGENT monitor. */
void hoare_start_read(struct room *room);
void hoare_end_read(struct room *room);
void hoare_start_write(struct room *room);
void hoare_end_write(struct room *room);

/* For a SIGNAL_AND_CONTINUE monitor. */
void mesa_start_read(struct room *room);
void mesa_end_read(struct room *room);
void mesa_start_write(struct room *room);
void mesa_end_write(struct room *room);
