/* Uses up nearly all of the kernel's memory, so that a check soon finds the end of it. */
#pragma once

#include <assert.h>
#include <bounded_queue.h>

static bounded_queue_t hoard[64];
static size_t hoarded;

static inline void hoard_memory(void)
{
    for (int capacity = 1 << 26; capacity >= 1024;) {
        assert(hoarded < ARRAY_SIZE(hoard));
        int result = bounded_queue_init(&hoard[hoarded], capacity);

        assert(result == 0 || result == -E_NO_MEM);
        if (result == 0)
            hoarded++;
        else
            capacity /= 2;
    }
}

static inline void return_hoard(void)
{
    for (; hoarded > 0; hoarded--)
        assert(sync_destroy(&hoard[hoarded - 1]) == 0);
}
