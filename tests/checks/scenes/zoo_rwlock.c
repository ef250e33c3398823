/* The read/write lock under its three policies, against its specification. */
#include <linearize/specs/rwlock.h>
#include <scenes.h>

static rwlock_t locks[2];

static void create(int policy, int variant)
{
    (void)variant;
    for (int i = 0; i < 2; i++)
        rwlock_init(JUNK(&locks[i]), policy);
}

static int call(const struct request *request)
{
    rwlock_t *lock = &locks[request->object];

    if (request->kind == READ_LOCK)
        return rwlock_read_lock(lock, request->timeout);
    if (request->kind == WRITE_LOCK)
        return rwlock_write_lock(lock, request->timeout);
    return rwlock_unlock(lock);
}

static void destroy(void)
{
    for (int i = 0; i < 2; i++)
        sync_destroy(&locks[i]);
}

static const struct subject subject = {&rwlock_spec, create, call, destroy, .has_twin = true};

#define POLICY(policy)                                                                             \
    SCENES(&subject, .smallest = (policy), .small = (policy), .threads = 4, .length = 5,           \
           .together = 1, .walks = 8, .crowd = 20)
#define ALL_POLICIES(...) SCENES(&subject, .small = RWLOCK_POLICY_COUNT - 1, __VA_ARGS__)

CHECK(rwlock_readers_first_keeps_its_policy, "scenes bound=0")
{
    POLICY(RWLOCK_READERS_FIRST);
}

CHECK(rwlock_writers_first_keeps_its_policy, "scenes bound=0")
{
    POLICY(RWLOCK_WRITERS_FIRST);
}

CHECK(rwlock_alternating_keeps_its_policy, "scenes bound=0")
{
    POLICY(RWLOCK_ALTERNATING);
}

CHECK(rwlock_waiter_that_gives_up_admits_just_those_it_held_back, "scenes bound=0 points=2")
{
    SCENES(&subject, .smallest = RWLOCK_WRITERS_FIRST, .small = RWLOCK_ALTERNATING, .threads = 4,
           .length = 5, .together = 1, .impatient = 1);
}

CHECK(rwlock_giving_up_strands_nobody_in_a_race, "scenes bound=1 points=2")
{
    SCENES(&subject, .smallest = RWLOCK_ALTERNATING, .small = RWLOCK_ALTERNATING, .threads = 3,
           .length = 5, .together = 2, .impatient = 1);
}

CHECK(rwlock_giving_up_keeps_the_rules_on_long_walks, "scenes")
{
    ALL_POLICIES(.threads = 4, .impatient = 1, .walks = 48, .crowd = 8);
}

CHECK(rwlock_kill_strands_nobody, "scenes")
{
    ALL_POLICIES(.threads = 4, .impatient = 1, .kills = true, .walks = 12);
}
