/* Mutexes with priority inheritance, against their specification. */
#include <linearize/specs/inheritance.h>
#include <mutex.h>
#include <scenes.h>
#include <thread.h>

static mutex_t mutexes[MUTEXES];
static int ids[PROMOTED], seats;

static void create(int size, int variant)
{
    (void)variant;
    seats = size;
    for (int i = 0; i < MUTEXES; i++)
        mutex_init(&mutexes[i], MUTEX_PLAIN);
}

static void cast(int who, int id)
{
    ids[who] = id;
    thread_set_priority(id, who + 1);
}

static int call(const struct request *request)
{
    int digits = 0;

    if (request->kind <= LOCK_C)
        return mutex_lock_timed(&mutexes[request->argument], request->timeout);
    if (request->kind <= UNLOCK_C)
        return mutex_unlock(&mutexes[request->argument]);
    if (request->kind != PRIORITIES)
        return thread_set_priority(ids[0], request->argument);
    for (int who = 0; who < seats - 1; who++)
        digits = 10 * digits + thread_priority(ids[who]);
    return digits;
}

static void destroy(void)
{
    for (int i = 0; i < MUTEXES; i++)
        sync_destroy(&mutexes[i]);
}

static const struct subject subject = {&inheritance_spec, create, call, destroy, .cast = cast};

#define ONE_MUTEX   "priorities lock_a unlock_a"
#define TWO_MUTEXES ONE_MUTEX " lock_b unlock_b"

CHECK(inheritance_lends_the_highest_waiting_priority_to_the_owner, "scenes bound=0 points=2")
{
    SCENES(&subject, ONE_MUTEX, .smallest = 4, .small = 4, .length = 4, .together = 1);
}

CHECK(inheritance_follows_chains_and_counts_every_mutex_held, "scenes bound=0 points=2")
{
    SCENES(&subject, TWO_MUTEXES, .smallest = 4, .small = 4, .length = 4, .together = 1,
           .walks = 20, .largest = 7);
}

CHECK(inheritance_follows_waiters_that_give_up_and_priorities_that_change, "scenes points=2")
{
    SCENES(&subject, .smallest = 4, .small = 6, .impatient = 1, .walks = 60, .largest = 8);
}
