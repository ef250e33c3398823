/* The bounded queue: sizes and pointers that it must refuse. */
#include <bounded_queue.h>
#include <check.h>

#include "container_races.h"
#include "container_rules.h"
#include "random.h"

static bounded_queue_t queue;

static void make(void)
{
    assert(bounded_queue_init(JUNK(&queue), 1) == 0);
}

static int put(intptr_t item)
{
    return bounded_queue_put(&queue, item, timeout_interruptible(FOREVER));
}

static int take(intptr_t *item, timeout_t timeout)
{
    return bounded_queue_take(&queue, item, timeout);
}

static int destroy(void)
{
    sync_forgive(&queue);
    return sync_destroy(&queue);
}

CHECK(bounded_queue_too_large_is_out_of_memory, "")
{
    assert(bounded_queue_init(&queue, INT32_MAX) == -E_NO_MEM);
    assert(bounded_queue_init(&queue, (1 << 30) + 1) == -E_NO_MEM); /* 4 bytes, if it wrapped */
    assert(bounded_queue_init(&queue, (1 << 30) - 1) == -E_NO_MEM);
    assert(bounded_queue_init(&queue, 1 << 28) == -E_NO_MEM);
}

CHECK(bounded_queue_without_room_is_an_error, "user")
{
    assert(bounded_queue_init(&queue, 0) == -E_INVAL);
    assert(bounded_queue_init(&queue, -1) == -E_INVAL);
}

CHECK(bounded_queue_without_room_is_a_panic, "kernel cpus=1 fails=misuse says=capacity")
{
    bounded_queue_init(&queue, 0);
}

CHECK(bounded_queue_bad_pointer_loses_no_item, "user")
{
    make();
    assert(put(1) == 0);
    assert(take((intptr_t *)4, FOREVER) == -E_FAULT);
    assert(try_take() == 1);
    end();
}
