/* The mutex, against the specification of a lock. */
#include <linearize/specs/lock.h>
#include <mutex.h>
#include <scenes.h>

static mutex_t mutex;
static int guarded_by_the_mutex; /* the explorer reports a race unless the holders are in order */

static void create(int size, int options)
{
    (void)size;
    mutex_init(JUNK(&mutex), options);
}

static int call(const struct request *request)
{
    if (request->kind == LOCK)
        return mutex_lock_timed(&mutex, request->timeout);
    guarded_by_the_mutex++;
    return mutex_unlock(&mutex);
}

static void destroy(void)
{
    sync_destroy(&mutex);
}

static const struct subject subject = {&fair_lock_spec, create, call, .destroy = destroy};

CHECK(mutex_keeps_the_rules_when_waiters_give_up, "scenes bound=1 points=2")
{
    SCENES(&subject, .threads = 3, .length = 5, .together = 2, .impatient = 1, .walks = 16,
           .crowd = 8);
}

CHECK(mutex_keeps_the_rules_when_waiters_are_killed, "scenes bound=1")
{
    SCENES(&subject, .threads = 3, .length = 5, .together = 2, .impatient = 1, .kills = true,
           .walks = 8);
}
