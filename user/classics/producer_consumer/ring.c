#include "ring.h"
#include "../common/classic.h"
#include "../common/crowd.h"

static struct ring ring;

void ring_init(int slots)
{
    ring = (struct ring){.slots = slots};
}

void ring_store(int item)
{
    int slot = ring.in;

    crowd_stumble();
    expect(ring.in == slot, "two threads are in ring_store at once");
    expect(ring.items[slot] == NO_ITEM, "ring_store found no free slot");
    ring.items[slot] = item;
    ring.in = (slot + 1) % ring.slots;
}

int ring_fetch(void)
{
    int slot = ring.out;

    crowd_stumble();
    expect(ring.out == slot, "two threads are in ring_fetch at once");
    int item = ring.items[slot];
    expect(item != NO_ITEM, "ring_fetch found no item");
    ring.items[slot] = NO_ITEM;
    ring.out = (slot + 1) % ring.slots;
    return item;
}

const volatile struct ring *ring_view(void)
{
    return &ring;
}
