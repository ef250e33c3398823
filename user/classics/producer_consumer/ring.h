/* The buffer's slots, with no synchronization at all. A call at the wrong time fails the run.
 * One store and one fetch may overlap, but not two stores or two fetches. */
#pragma once

enum { SLOTS_MAX = 64, NO_ITEM = 0 };

/* Adds an item after the newest. A slot must be free. */
void ring_store(int item);

/* Removes the oldest item and returns it. There must be one. */
int ring_fetch(void);

/* For the harness: empties the ring and gives it so many slots. */
void ring_init(int slots);

/* For the picture: the ring as it is, or was a moment ago. */
struct ring {
    int slots;
    int in, out; /* the slots of the next store, and of the next fetch */
    int items[SLOTS_MAX];
};

const volatile struct ring *ring_view(void);
