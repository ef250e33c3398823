/* The record that a read/write lock keeps for each holder. */
#include <check.h>
#include <memory.h>
#include <rwlock.h>

#include "../racer.h"
#include "hoard.h"

static rwlock_t lock;

/* Takes what hoard_memory has left, as a list of blocks through their first words. */
static void **take_the_crumbs(void)
{
    void **list = NULL, **block;

    for (size_t size = 1024; size >= sizeof *block; size /= 2) {
        for (; (block = memory_alloc(size)); list = block)
            *block = list;
    }
    return list;
}

CHECK(rwlock_out_of_memory_is_an_error_and_leaves_it_free, "kernel cpus=1")
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    hoard_memory();
    void **crumbs = take_the_crumbs();
    assert(rwlock_read_lock(&lock, FOREVER) == -E_NO_MEM);
    assert(rwlock_write_lock(&lock, FOREVER) == -E_NO_MEM);
    for (void **next; crumbs; crumbs = next) {
        next = *crumbs;
        memory_free(crumbs);
    }
    return_hoard();
    assert(sync_destroy(&lock) == 0);
}

CHECK(rwlock_is_named_in_a_report_on_its_holder, "user cpus=1 fails=deadlock says=holds_archive")
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    sync_set_name(&lock, "archive");
    rwlock_read_lock(&lock, FOREVER);
    thread_park(FOREVER);
}

static int writes_until_unparked(void *unused __attribute__((unused)))
{
    assert(rwlock_write_lock(&lock, FOREVER) == 0);
    thread_park(FOREVER);
    return rwlock_unlock(&lock);
}

CHECK(rwlock_destroyed_as_its_holder_unlocks_is_busy_or_gone, "explore")
{
    rwlock_init(&lock, RWLOCK_ALTERNATING);
    sync_forgive(&lock);
    int writer = start(writes_until_unparked, 0);

    thread_settle();
    thread_unpark(writer);
    int result = sync_destroy(&lock);
    assert(finish(writer) == 0);
    assert(result == 0 || (result == -E_BUSY && sync_destroy(&lock) == 0));
}
