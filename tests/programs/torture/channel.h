/* The stations that carry items from two putters to two takers. */
#pragma once

#include "torture.h"

enum { CAPACITY = 2 /* of those that are bounded */, CHANNEL_SIZE = 2048 };

enum {
    BOUNDED = 1,
    ORDERED = 2,   /* one putter's items come out in order */
    ANONYMOUS = 4, /* it only counts them */
    LOSSY = 8,     /* an item may overwrite another */
};

struct channel_calls {
    int traits;
    int (*init)(void *channel, int variant);
    int (*put)(void *channel, intptr_t item, timeout_t timeout);
    int (*take)(void *channel, intptr_t *item, timeout_t timeout);
    int (*destroy)(void *channel); /* NULL for sync_destroy */
};

extern const struct station_kind channel_kind;
