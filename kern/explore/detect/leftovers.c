/* Reads of heap memory that was never set, where unset.c cannot tell.
 *
 * Here a new block always holds zeros. On Linux it does so only until something has been freed;
 * after that it may hold what its last owner left. Those values are not tried, so a read that could
 * get one gives a caveat. */
#include <runtime.h>

ACTOR_PART(uint32_t, read_unset_at) /* its own entry in what it knows, or 0 */

static bool is_on(void)
{
    return !memory_is_checked();
}

static void add_caveat(void)
{
    caveat("the program reads memory from malloc that it never set: that held zeros here, and on "
           "Linux may hold what was freed earlier");
}

/* One byte that is set will do, since a copy takes padding along with a field. */
static void check_read(const struct act *act)
{
    const struct block *block = heap_block_at(act->actor, act->address);
    unsigned bytes = (act->size < 4 ? (1 << act->size) - 1 : 0xf) << act->address % 4;

    if ((act->how & (ACCESS_READ | ACCESS_QUIET)) != ACCESS_READ || !block || !block->has_uses_kept)
        return;
    for (const struct use *use = uses_at(physical(act->address)); use; use = use->next)
        if ((use->kind & ACCESS_WRITE) && (use->bytes & bytes))
            return;
    *read_unset_at(act->actor) = act->actor->knows.entries[act->actor->index];
    if (heap_has_freed())
        add_caveat();
}
ON(ACT_ACCESS, check_read, .is_wanted = is_on, .only = ACCESS_HEAP);

/* The searches do not try both orders of a free and a malloc. */
static void check_free(const struct act *act)
{
    for_each_actor (other)
        if (*read_unset_at(other) > vector_entry(&act->actor->knows, other->index))
            add_caveat();
}
ON(ACT_FREES, check_free, .is_wanted = is_on);
