/* Reads of heap memory that was never set.
 *
 * Here a new block always holds zeros. On Linux it does so only until something has been freed;
 * after that it may hold what its last owner left. Those values are not tried, so a read that could
 * get one gives a caveat. */
#include <detect.h>

/* Around the blocks whose every write the race detector has seen. */
static uintptr_t watched_start, watched_end;

static void add_caveat(void)
{
    summary_add_caveat("the program reads memory from malloc that it never set: that held zeros "
                       "here, and on Linux may hold what was freed earlier");
}

void unset_add_block(uintptr_t address, size_t size)
{
    if (!watched_end || address < watched_start)
        watched_start = address;
    if (address + size > watched_end)
        watched_end = address + size;
}

/* One byte that is set will do, since a copy takes padding along with a field. */
void unset_check_read(struct actor *actor, uintptr_t address, unsigned bytes)
{
    if (address - watched_start >= watched_end - watched_start ||
        (races_written_bytes(physical(address)) & bytes) || !blocks_is_watched(address))
        return;
    actor->read_unset_at = actor->clock.entries[actor->index];
    if (run.has_freed)
        add_caveat();
}

/* The searches do not try both orders of a free and a malloc. */
void unset_note_free(void)
{
    for_each_actor (other)
        if (other->read_unset_at > clock_entry(&acting()->clock, other->index))
            add_caveat();
}
