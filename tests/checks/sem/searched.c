/* The semaphore under every schedule. */
#include "takers.h"

static int giver(void *unused)
{
    (void)unused;
    return up(&sem);
}

static int guarded; /* the explorer reports a race if the semaphore does not exclude */

static int pass_through(void *unused)
{
    (void)unused;
    assert(down(&sem) == 0);
    guarded++;
    return up(&sem);
}

CHECK(sem_excludes_in_every_schedule, "explore points=2")
{
    sem_init(&sem, 1);
    launch(pass_through, (struct role){.name = 'A'});
    launch(pass_through, (struct role){.name = 'B'});
    pass_through(NULL);
    finish(&sem);
    assert(guarded == 3);
}

CHECK(sem_loses_no_up_in_any_schedule, "explore points=2")
{
    sem_init(&sem, 0);
    launch(giver, (struct role){.name = 'A'});
    launch(giver, (struct role){.name = 'B'});
    assert(down(&sem) == 0 && down(&sem) == 0);
    assert(!try_down(&sem));
    finish(&sem);
}

CHECK(sem_newcomer_overtakes_in_no_schedule, "explore")
{
    sem_init(&sem, 0);
    start(taker, 'A');
    launch(giver, (struct role){.name = 'G'});
    assert(!try_down(&sem));
    finish(&sem);
}

static void give_up_against_an_up(int reason)
{
    sem_init(&sem, 0);
    struct role *a = start_timed(taker, 'A', patience_for(reason));
    start(taker, 'B');
    launch(giver, (struct role){.name = 'G'});
    disturb(a, reason);
    one_permit_for_two(a, reason);
}

CHECK(sem_time_out_loses_no_permit_in_any_schedule, "explore")
{
    give_up_against_an_up(-E_TIMEOUT);
}

CHECK(sem_interruption_loses_no_permit_in_any_schedule, "explore")
{
    give_up_against_an_up(-E_INTR);
}

CHECK(sem_kill_loses_no_permit_in_any_schedule, "explore")
{
    give_up_against_an_up(-E_KILLED);
}

static void disturb_on_the_way_in(int reason)
{
    sem_init(&sem, 0);
    struct role *a = launch(taker, (struct role){.name = 'A', .timeout = patience_for(reason)});
    disturb(a, reason);
    assert(outcome(a) == reason);
    finish(&sem);
}

CHECK(sem_misses_no_kill_or_interruption_in_any_schedule, "explore")
{
    for_each_reason(disturb_on_the_way_in);
}
