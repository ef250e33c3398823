/* Every primitive at once, under time-outs, interruptions, kills and changes of priority.
 * labcodes-docs/limits.md says how to run it.
 *
 *     torture SECONDS SEED [STATION]
 *
 * It works in rounds. Each makes all the primitives afresh, and ends by checking that no wake-up
 * was lost, that each station's books balance, and that nothing has leaked. In so large a
 * crowd two workers of one station seldom run at the same moment, so after each round for all come
 * a few short ones for a single station. */
#include "torture.h"

#include <memory.h>
#include <stdio.h>
#include <usage.h>
#include <whole_number.h>

#define ROUND_FOR_ALL (300 * MILLISECOND)
#define ROUND_FOR_ONE (40 * MILLISECOND)
#define PATIENCE      (30 * SECOND) /* for the workers to finish a step, on a very busy host */

enum { STATIONS_MAX = 64, ATTACKS_AT_ONCE = 8, SHORT_ROUNDS = 8 };

static struct station *chosen[STATIONS_MAX], **stations; /* for the run, and for this round */
static int chosen_count, station_count, rounds;
static uint32_t random;

#define for_each_worker(worker)                                                                    \
    for (int s = 0; s < station_count; s++)                                                        \
        for (struct worker *worker = stations[s]->workers;                                         \
             worker < stations[s]->workers + WORKERS_PER_STATION; worker++)

static void start(struct worker *worker)
{
    worker_start(worker, random_below(&random, 1 << 24));
}

static void attack(struct worker *worker)
{
    int choice = random_below(&random, 8);

    if (worker->done) {
        assert(thread_join(worker->id, NULL) == 0);
        start(worker);
    } else if (choice == 0) {
        assert(thread_kill(worker->id) == 0);
    } else if (choice < 3) {
        assert(thread_set_priority(worker->id, PRIORITY_DEFAULT + choice) == 0);
    } else {
        assert(thread_interrupt(worker->id) == 0);
    }
}

static void attack_until(nanos_t end)
{
    while (time_now() < end) {
        for (int i = 0; i < ATTACKS_AT_ONCE && i < station_count; i++) {
            struct station *station = stations[random_below(&random, station_count)];

            attack(&station->workers[random_below(&random, WORKERS_PER_STATION)]);
        }
        thread_sleep(timeout_in(random_below(&random, 500) * MICROSECOND));
    }
}

/* Returns a worker that should still get on by itself, or NULL. */
static struct worker *straggler(void)
{
    for_each_worker (worker) {
        if (!worker->done && (!worker->is_due || worker->is_due(worker->station)))
            return worker;
    }
    return NULL;
}

/* Nobody is disturbed meanwhile, since that would cover up a lost wake-up. */
static void come_to_rest(void)
{
    nanos_t limit = time_after(PATIENCE);

    round_is_over = true;
    for_each_worker (worker) /* or spinners could keep a spinlock's holder off the CPUs for good */
        assert(thread_set_priority(worker->id, PRIORITY_DEFAULT) == 0);
    for (struct worker *late; thread_settle() == 0 && (late = straggler());) {
        if (time_now() > limit)
            syncore_panic("%s left a thread waiting that should have woken", late->station->name);
        thread_sleep(timeout_in(LONGEST_DELAY));
    }
}

static void run_round(int first, int count, nanos_t length)
{
    stations = &chosen[first];
    station_count = count;
    round_is_over = false;
    for (int i = 0; i < station_count; i++) {
        assert((stations[i]->state = memory_alloc(stations[i]->kind->size)));
        stations[i]->kind->open(stations[i]);
    }
    for_each_worker (worker)
        start(worker);
    attack_until(time_after(length));
    come_to_rest();
    for_each_worker (worker)
        assert(thread_kill(worker->id) == 0);
    for_each_worker (worker)
        assert(thread_join(worker->id, NULL) == 0);
    for (int i = 0; i < station_count; i++) {
        stations[i]->kind->close(stations[i]);
        memory_free(stations[i]->state);
    }
    thread_settle(); /* for detached threads to end */
    rounds++;
}

static void add_station(struct station *station)
{
    assert(chosen_count < STATIONS_MAX);
    chosen[chosen_count++] = station;
    for (int i = 0; i < WORKERS_PER_STATION; i++)
        station->workers[i] = (struct worker){.station = station, .number = i};
}

static void choose_stations(const char *only)
{
    struct station *groups[] = {lock_stations, channel_stations, monitor_stations, other_stations};

    for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
        for (struct station *station = groups[i]; station->name; station++)
            if (!only || strcmp(station->name, only) == 0)
                add_station(station);
    if (only && strcmp(broken_station.name, only) == 0)
        add_station(&broken_station);
}

static bool every_station_has_worked(void)
{
    for (int i = 0; i < chosen_count; i++)
        if (chosen[i]->outcomes[COMPLETED] == 0)
            return false;
    return true;
}

static void print_outcomes(void)
{
    cprintf("%-24s %10s %10s %12s %8s\n", "station", "completed", "timed out", "interrupted",
            "killed");
    for (int i = 0; i < chosen_count; i++) {
        const unsigned *count = chosen[i]->outcomes;

        cprintf("%-24s %10u %10u %12u %8u\n", chosen[i]->name, count[COMPLETED], count[TIMED_OUT],
                count[INTERRUPTED], count[KILLED]);
    }
    cprintf("%d rounds on %d CPUs: no rule broken, nothing leaked\n", rounds, usage_now().cpus);
}

int main(int argc, char **argv)
{
    choose_stations(argc == 4 ? argv[3] : NULL);
    if (argc < 3 || argc > 4 || whole_number(argv[1]) < 0 || whole_number(argv[2]) < 0 ||
        chosen_count == 0) {
        cprintf("usage: torture SECONDS SEED [STATION]\n");
        return 2;
    }
    nanos_t end = time_after(whole_number(argv[1]) * SECOND);

    random = whole_number(argv[2]);
    thread_set_priority(thread_self(), PRIORITY_MAX);
    run_round(0, chosen_count, ROUND_FOR_ALL); /* now a user program has its table of handles */
    for (struct usage before = usage_now(); time_now() < end || !every_station_has_worked();) {
        for (int i = 0; i < SHORT_ROUNDS; i++)
            run_round(random_below(&random, chosen_count), 1, ROUND_FOR_ONE);
        run_round(0, chosen_count, ROUND_FOR_ALL);
        assert(usage_is_back_to(before));
    }
    print_outcomes();
    return 0;
}
