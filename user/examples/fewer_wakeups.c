/* One Mesa monitor, taken step by step from notify-all everywhere to the fewest notifications.
 * The waits never change, and every step is correct. Only the waste goes down.
 *
 * Drivers wait for a bay in a car park, and sweepers wait for it to be empty. */
#include <assert.h>
#include <monitor.h>
#include <stdio.h>
#include <thread.h>

enum { BAYS = 2, DRIVERS = 6, SWEEPERS = 2 };

/* Invariant: 0 <= parked <= BAYS. */
struct car_park {
    monitor_t monitor; /* guards the fields below */
    int parked;
    condvar_t *bay_free; /* parked < BAYS */
    condvar_t *empty;    /* parked == 0 */
    int notifications, wakeups;
};

static struct car_park park;

static void notify_one(condvar_t *cv)
{
    park.notifications++;
    cond_signal(cv);
}

static void notify_all(condvar_t *cv)
{
    park.notifications++;
    cond_broadcast(cv);
}

/* Step 1. Everyone waits on one condition, and every change wakes them all. Start here. */
static void tell_everyone(void)
{
    notify_all(park.bay_free);
}

/* Step 2. An arrival cannot make either predicate true, so it need not notify. */
static void tell_nobody(void)
{
}

/* Step 3. Each predicate gets its own condition, which is notified only when it holds. */
static void tell_those_concerned(void)
{
    notify_all(park.bay_free);
    if (park.parked == 0)
        notify_all(park.empty);
}

/* Step 4. A departure frees one bay, and any driver will use it up: one is enough. A sweeper
 * leaves the car park as empty as it was, so they must all still be told. */
static void tell_one_driver(void)
{
    notify_one(park.bay_free);
    if (park.parked == 0)
        notify_all(park.empty);
}

/* Step 5. Nobody listening, nothing to say. Do not go on to "only if the car park was full": of
 * two departures in a row, the second would then leave a driver asleep beside a free bay. */
static void tell_only_listeners(void)
{
    if (cond_has_waiters(park.bay_free))
        notify_one(park.bay_free);
    if (park.parked == 0 && cond_has_waiters(park.empty))
        notify_all(park.empty);
}

struct step {
    const char *title;
    int conditions;
    void (*after_arrival)(void), (*after_departure)(void);
};

static const struct step steps[] = {
    {"notify all after every change", 1, tell_everyone, tell_everyone},
    {"only after a change that can help", 1, tell_nobody, tell_everyone},
    {"a condition for each predicate", 2, tell_nobody, tell_those_concerned},
    {"notify one where one is enough", 2, tell_nobody, tell_one_driver},
    {"only if somebody is waiting", 2, tell_nobody, tell_only_listeners},
};

static const struct step *step;

static int arrive(void *unused)
{
    (void)unused;
    monitor_enter(&park.monitor);
    for (; park.parked == BAYS; park.wakeups++)
        cond_wait(park.bay_free);
    park.parked++;
    step->after_arrival();
    return monitor_leave(&park.monitor);
}

static void depart(void)
{
    monitor_enter(&park.monitor);
    assert(park.parked > 0);
    park.parked--;
    step->after_departure();
    monitor_leave(&park.monitor);
}

static int sweep(void *unused)
{
    (void)unused;
    monitor_enter(&park.monitor);
    for (; park.parked > 0; park.wakeups++)
        cond_wait(park.empty);
    return monitor_leave(&park.monitor);
}

static void open_full(const struct step *chosen)
{
    step = chosen;
    park = (struct car_park){.parked = BAYS};
    assert(monitor_init_as(&park.monitor, step->conditions, SIGNAL_AND_CONTINUE) == 0);
    park.bay_free = &park.monitor.cv[0];
    park.empty = &park.monitor.cv[step->conditions - 1];
}

/* Everybody queues at a full car park, and then the cars depart one at a time. */
static void trial(const struct step *chosen)
{
    int ids[SWEEPERS + DRIVERS];

    open_full(chosen);
    for (int i = 0; i < SWEEPERS + DRIVERS; i++) {
        ids[i] = thread_create(i < SWEEPERS ? sweep : arrive, NULL);
        thread_settle();
    }
    for (int i = 0; i < BAYS + DRIVERS; i++) {
        depart();
        thread_settle();
    }
    for (int i = 0; i < SWEEPERS + DRIVERS; i++)
        assert(thread_join(ids[i], NULL) == 0);
    sync_destroy(&park);
}

int main(void)
{
    int last_cost = INT32_MAX;

    cprintf("%-37s %13s %9s\n", "step", "notifications", "wake-ups");
    for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
        trial(&steps[i]);
        cprintf("%d  %-34s %13d %9d\n", (int)i + 1, step->title, park.notifications, park.wakeups);
        assert(park.notifications + park.wakeups < last_cost);
        last_cost = park.notifications + park.wakeups;
    }
    assert(park.wakeups == DRIVERS + SWEEPERS); /* each woke once, and had what it wanted */
    return 0;
}
