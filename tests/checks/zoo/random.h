/* Seeded numbers for the property tests: the same on every run. */
#pragma once

#include <defs.h>

static uint32_t random_state = 2463534242;

static inline int random_below(int limit)
{
    random_state = random_state * 1664525 + 1013904223;
    return (int)((random_state >> 8) % limit);
}
