/* The semaphore, against its specification. */
#include <linearize/specs/semaphore.h>
#include <scenes.h>
#include <sem.h>

static semaphore_t semaphores[2];

static void create(int permits, int variant)
{
    (void)variant;
    for (int i = 0; i < 2; i++)
        sem_init(JUNK(&semaphores[i]), permits);
}

static int call(const struct request *request)
{
    semaphore_t *sem = &semaphores[request->object];

    if (request->kind == UP)
        return up(sem);
    if (request->kind == WAITERS)
        return sem_waiters(sem);
    if (request->kind == VALUE) { /* some textbooks count the waiters below zero, which is fine */
        int value = sem_value(sem);
        return value < 0 ? 0 : value;
    }
    return is_patient(request) ? down(sem) : down_timed(sem, request->timeout);
}

static void destroy(void)
{
    for (int i = 0; i < 2; i++)
        sync_destroy(&semaphores[i]);
}

static const struct subject fair = {&fair_semaphore_spec, create, call, destroy, .has_twin = true};
static const struct subject in_any_order = {&semaphore_spec, create, call, destroy,
                                            .has_twin = true};

CHECK(sem_counts_permits_and_wakes_waiters,
      "scenes bound=0 points=2 "
      "underlies=sem_,hoare_,monitor,discipline,zoo,scenes/zoo,scenes/philosophers,scenes/"
      "producer,scenes/read,classics,"
      "examples,museum,mutex,user/portable")
{
    SCENES(&in_any_order, "down up", .small = 2, .threads = 3, .length = 6, .together = 1);
}

CHECK(sem_serves_in_order_of_arrival, "scenes bound=0 points=2")
{
    SCENES(&fair, .small = 1, .threads = 4, .length = 6, .together = 1, .walks = 8, .largest = 300,
           .crowd = 20);
}

CHECK(sem_loses_no_permit_in_a_race, "scenes bound=2 points=2")
{
    SCENES(&in_any_order, "down up", .small = 1, .threads = 3, .length = 3, .together = 3);
}

CHECK(sem_lets_no_newcomer_overtake_in_a_race, "scenes bound=1 points=2")
{
    SCENES(&fair, .small = 1, .threads = 4, .length = 4, .together = 2, .walks = 20);
}

CHECK(sem_waiter_that_gives_up_takes_nothing, "scenes bound=0 points=2")
{
    SCENES(&fair, .small = 1, .threads = 4, .length = 4, .together = 1, .impatient = 2);
}

CHECK(sem_giving_up_loses_no_permit_in_a_race, "scenes bound=2 points=2")
{
    SCENES(&fair, "down up value", .threads = 4, .length = 4, .together = 2, .impatient = 1,
           .walks = 20, .largest = 5, .crowd = 8);
}

CHECK(sem_kill_loses_no_permit_in_a_race, "scenes bound=2")
{
    SCENES(&fair, "down up value", .threads = 4, .length = 4, .together = 2, .impatient = 1,
           .kills = true, .walks = 8);
}

CHECK(sem_is_the_same_in_a_user_program, "scenes user")
{
    SCENES(&fair, .small = 1, .threads = 4, .impatient = 2, .walks = 4);
}
