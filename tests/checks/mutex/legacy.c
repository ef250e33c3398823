/* What a thread leaves behind when it ends with mutexes. */
#include <check.h>
#include <mutex.h>

#include "../puppet.h"

enum { MUTEXES = 4 };

static mutex_t mutexes[MUTEXES];

static int locks(puppet_t *self)
{
    return mutex_lock(&mutexes[self->argument]);
}

static int unlocks(puppet_t *self)
{
    return mutex_unlock(&mutexes[self->argument]);
}

static void begin(void)
{
    for (int i = 0; i < MUTEXES; i++)
        assert(mutex_init(&mutexes[i], MUTEX_PLAIN) == 0);
}

static void end(void)
{
    dismiss_all();
    for (int i = 0; i < MUTEXES; i++)
        assert(sync_destroy(&mutexes[i]) == 0);
}

CHECK(mutex_owner_that_ends_breaks_just_those_that_it_still_holds, "")
{
    for (int released = 0; released < MUTEXES; released++) {
        puppet_t *owner = new_puppet();

        begin();
        for (int i = 0; i < MUTEXES; i++)
            assert(ask_with(owner, locks, i) == 0);
        assert(ask_with(owner, unlocks, released) == 0);
        dismiss(owner);
        for (int i = 0; i < MUTEXES; i++)
            assert(mutex_lock_timed(&mutexes[i], NO_WAIT) == (i == released ? 0 : -E_OWNER_DEAD));
        assert(mutex_unlock(&mutexes[released]) == 0);
        end();
    }
}

/* The second owner is likely to get the memory of the first. */
CHECK(inheritance_keeps_no_tie_to_an_owner_that_has_ended, "")
{
    puppet_t *lender = new_puppet();

    begin();
    thread_set_priority(lender->id, PRIORITY_MAX);
    for (int i = 0; i < 2; i++) {
        puppet_t *owner = new_puppet();

        assert(ask_with(owner, locks, i) == 0 && ask_with(lender, locks, i) == BLOCKED);
        if (i > 0)
            assert(mutex_lock(&mutexes[0]) == -E_OWNER_DEAD);
        assert(thread_priority(owner->id) == PRIORITY_MAX);
        dismiss(owner);
        assert(answer(lender) == -E_OWNER_DEAD);
    }
    end();
}
