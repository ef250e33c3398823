/* The specification of the read/write lock. In place of a size it has its policy, as <rwlock.h>
 * numbers them. */
#pragma once

#include <linearize/spec.h>
#include <rwlock.h>

enum { READ_LOCK, READ_UNLOCK, WRITE_LOCK, WRITE_UNLOCK };
enum { READERS, WRITERS }; /* the lines */
enum { READING = 1, WRITING = 2 };

RULE read_lock_rule(struct turn *t)
{
    if (spec_holders(t, WRITING) > 0)
        return must_wait(t, "a writer holds the lock");
    if (t->size == RWLOCK_READERS_FIRST)
        return 0;
    if (spec_waiting(t, WRITERS) > 0)
        return must_wait(t, "under this policy a reader gives way to a waiting writer");
    /* A writer that has given up needs a moment to let in the readers that it held back. */
    return spec_coming_back(t) > 0 && may_wait(t) ? WAITS : 0;
}

RULE write_lock_rule(struct turn *t)
{
    if (t->excuse)
        return t->excuse;
    if (spec_holders(t, READING | WRITING) > 0)
        return must_wait(t, "somebody holds the lock, or has been handed it by the policy");
    if (spec_ahead(t, WRITERS) > 0)
        return must_wait(t, "an earlier writer is still waiting");
    return 0;
}

RULE read_unlock_rule(struct turn *t)
{
    (void)t;
    return 0;
}

RULE write_unlock_rule(struct turn *t)
{
    if (t->size != RWLOCK_WRITERS_FIRST)
        spec_release_all(t, READERS);
    return 0;
}

static const struct call_kind rwlock_calls[] = {
    [READ_LOCK] = {"read_lock", read_lock_rule,
                   "no writer holds the lock, and the policy puts none ahead of this reader",
                   CAN_TRY | CAN_GIVE_UP | PROBES, .line = READERS, .takes = READING},
    [READ_UNLOCK] = {"read_unlock", read_unlock_rule, "an unlock never waits", .drops = READING},
    [WRITE_LOCK] = {"write_lock", write_lock_rule,
                    "the lock is free, and the policy says that this writer is next",
                    CAN_TRY | CAN_GIVE_UP | COMES_BACK | PROBES, .line = WRITERS, .takes = WRITING},
    [WRITE_UNLOCK] = {"write_unlock", write_unlock_rule, "an unlock never waits", .drops = WRITING},
    {0},
};

static const struct spec rwlock_spec = {"read/write lock", rwlock_calls, .size_name = "policy",
                                        .order = BY_ARRIVAL, .hands_over = true};
