#include "torture.h"

volatile bool round_is_over;

int random_below(uint32_t *random, int limit)
{
    *random = *random * 1664525 + 1013904223;
    return (int)((*random >> 8) % limit);
}

nanos_t random_delay(struct worker *worker)
{
    return LONGEST_DELAY >> random_below(&worker->random, 10);
}

timeout_t random_timeout(struct worker *worker)
{
    int choice = random_below(&worker->random, 8);
    timeout_t timeout = choice == 0  ? NO_WAIT
                        : choice < 6 ? timeout_in(random_delay(worker))
                                     : FOREVER;

    return random_below(&worker->random, 2) ? timeout_interruptible(timeout) : timeout;
}

timeout_t random_timeout_until(struct worker *worker, bool (*is_due)(struct station *station))
{
    timeout_t timeout = random_timeout(worker);

    if (timeout.deadline == TIME_NEVER)
        worker->is_due = is_due;
    return timeout;
}

void dawdle(struct worker *worker)
{
    int choice = random_below(&worker->random, 16);

    if (choice == 0)
        thread_sleep(timeout_in(random_delay(worker)));
    else if (choice < 4)
        thread_yield();
    for (volatile int spins = 8 * choice; spins > 0; spins--)
        continue;
}

static int outcome_of(struct station *station, int result)
{
    switch (result) {
    case 0:
        return COMPLETED;
    case -E_TIMEOUT:
        return TIMED_OUT;
    case -E_INTR:
        return INTERRUPTED;
    case -E_KILLED:
        return KILLED;
    default:
        syncore_panic("%s returned an error: %s", station->name, error_text(result));
    }
}

static int work(void *argument)
{
    struct worker *worker = argument;
    struct station *station = worker->station;
    int self = thread_self(), result = 0;

    thread_set_name(self, station->name);
    while (!round_is_over && result != -E_KILLED) {
        thread_set_priority(self, PRIORITY_DEFAULT);
        result = station->kind->step(worker);
        worker->is_due = NULL;
        ADD(station->outcomes[outcome_of(station, result)], 1);
        dawdle(worker);
    }
    worker->done = true;
    return 0;
}

void worker_start(struct worker *worker, uint32_t seed)
{
    worker->random = seed;
    worker->done = false;
    worker->id = thread_create(work, worker);
    assert(worker->id > 0);
}
