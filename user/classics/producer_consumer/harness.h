/* The harness that checks a solution to producers and consumers. */
#pragma once

#include "../common/crowd.h"
#include "buffer.h"

extern const struct classic producer_consumer;
extern const struct role producer, consumer;

scene_t buffer_holds_its_capacity, takers_wait_for_items, every_item_arrives;

draw_t draw_buffer;

/* An item says who made it, and how many that producer has made, this one included. */
enum { ITEM_SCALE = 1 << 16 };

static inline int item_producer(int item)
{
    return item / ITEM_SCALE;
}

static inline int item_number(int item)
{
    return item % ITEM_SCALE;
}

/* The item that a thread last put or took, or is trying to put. */
int item_in_hand(const struct role *role, int index);
