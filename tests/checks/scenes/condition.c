/* The condition that goes with a mutex, against its specification. */
#include <condition.h>
#include <linearize/specs/condition.h>
#include <scenes.h>

static mutex_t mutex;
static condition_t condition;

static void create(int size, int variant)
{
    (void)size, (void)variant;
    mutex_init(JUNK(&mutex), MUTEX_PLAIN);
    condition_init(JUNK(&condition), CONDITION_PLAIN);
}

static int call(const struct request *request)
{
    if (request->kind == WAIT)
        return condition_wait(&condition, &mutex, request->timeout);
    if (request->kind == LOCK || request->kind == UNLOCK)
        return (request->kind == LOCK ? mutex_lock : mutex_unlock)(&mutex);
    return (request->kind == SIGNAL ? condition_signal : condition_signal_all)(&condition);
}

static void destroy(void)
{
    sync_destroy(&condition);
    sync_destroy(&mutex);
}

static const struct subject subject = {&condition_spec, create, call, .destroy = destroy};

CHECK(condition_keeps_the_rules_when_waiters_give_up, "scenes bound=1 points=2")
{
    SCENES(&subject, .threads = 3, .length = 7, .together = 2, .impatient = 1, .walks = 40,
           .crowd = 8);
}
