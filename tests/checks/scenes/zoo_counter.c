/* The atomic counter, against its specification. */
#include <atomic_counter.h>
#include <linearize/specs/counter.h>
#include <scenes.h>

static atomic_counter_t counter;

static void create(int size, int variant)
{
    (void)size, (void)variant;
    counter_init(JUNK(&counter), 0);
}

static int call(const struct request *request)
{
    if (request->kind == INCREMENT)
        return counter_increment(&counter);
    if (request->kind == ZERO)
        return counter_set(&counter, 0);
    if (request->kind == GET)
        return counter_get(&counter);
    return counter_wait_above(&counter, request->argument, request->timeout);
}

static void destroy(void)
{
    sync_destroy(&counter);
}

static const struct subject subject = {&counter_spec, create, call, .destroy = destroy};

CHECK(counter_keeps_the_rules_when_waiters_give_up, "scenes bound=1 points=2")
{
    SCENES(&subject, .threads = 4, .length = 3, .together = 2, .impatient = 1, .walks = 30,
           .crowd = 8);
}

CHECK(counter_keeps_the_rules_when_waiters_are_killed, "scenes")
{
    SCENES(&subject, .threads = 4, .impatient = 1, .kills = true, .walks = 16);
}
