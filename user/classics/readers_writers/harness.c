#include "harness.h"
#include "../common/actor.h"

#include <format.h>

enum { READERS, WRITERS, VISITS };
enum { THREADS_OF_A_KIND_MAX = 64 };

/* A solution that lets this many go ahead of a waiter is taken to let any number. */
enum { OVERTAKERS_MAX = 12 };

static const struct room *room;

/* 1 for each reader in the room and A_WRITER for each writer. It is atomic, because a wrong
 * solution does not protect it; and relaxed, so that it orders nothing on that one's behalf. */
static int occupants;
enum { A_WRITER = 1 << 16 };

static void set_up(void)
{
    room = container_of(trial.solution, struct room, solution);
    room->init(trial.discipline);
}

static void start_reading(int index)
{
    room->start_read();
    int before = __atomic_fetch_add(&occupants, 1, __ATOMIC_RELAXED);
    expect(before < A_WRITER, "reader %d got in while a writer was in the room", index);
}

static void stop_reading(int index)
{
    (void)index;
    __atomic_fetch_sub(&occupants, 1, __ATOMIC_RELAXED);
    room->end_read();
}

static void start_writing(int index)
{
    room->start_write();
    int before = __atomic_fetch_add(&occupants, A_WRITER, __ATOMIC_RELAXED);
    expect(before == 0, "writer %d got in while a %s was in the room", index,
           before < A_WRITER ? "reader" : "writer");
}

static void stop_writing(int index)
{
    (void)index;
    __atomic_fetch_sub(&occupants, A_WRITER, __ATOMIC_RELAXED);
    room->end_write();
}

const struct role reader = {
    .name = "reader",
    .enter = start_reading,
    .leave = stop_reading,
    .resting = "is away",
    .waiting = "queues",
    .inside = "reads",
    .early_rest = 120,
    .late_rest = 120,
    .stay = 130,
};

const struct role writer = {
    .name = "writer",
    .enter = start_writing,
    .leave = stop_writing,
    .resting = "is away",
    .waiting = "queues",
    .inside = "writes",
    .early_rest = 200,
    .late_rest = 200,
    .stay = 80,
};

/* Readers get in together, both when they find the room empty and when they have had to queue. */
void readers_share_the_room(void)
{
    struct actor readers[THREADS_OF_A_KIND_MAX], first_writer;
    int count = trial.sizes[READERS];

    for (int queued = 0; queued <= 1; queued++) {
        if (queued)
            actor_arrive(&first_writer, &writer, 0);
        for (int i = 0; i < count; i++)
            actor_arrive(&readers[i], &reader, i);
        if (queued)
            actors_dismiss(&first_writer, 1);
        for (int i = 0; i < count; i++)
            expect(actor_is_inside(&readers[i]), "reader %d has to wait, though %s", i,
                   queued ? "the only writer has left" : "there is no writer");
        actors_dismiss(readers, count);
    }
}

/* Someone is in the room, and a second must wait. Entering too soon fails the run by itself. */
static void stage_turns(const struct role *first, const struct role *second)
{
    struct actor pair[2];

    actor_arrive(&pair[0], first, 0);
    expect(actor_is_inside(&pair[0]), "a %s has to wait though the room is empty", first->name);
    actor_arrive(&pair[1], second, 1);
    actors_dismiss(&pair[0], 1);
    expect(actor_is_inside(&pair[1]), "a %s still waits after the %s has left", second->name,
           first->name);
    actors_dismiss(&pair[1], 1);
}

void writer_has_the_room_alone(void)
{
    stage_turns(&writer, &reader);
    stage_turns(&reader, &writer);
    stage_turns(&writer, &writer);
}

/* Runs a relay, in which each runner arrives before the last one leaves, while a victim waits for
 * the room. Says whether the relay kept the victim out to the end. */
static bool relay_starves(const struct role *runner, const struct role *victim)
{
    struct actor runners[2], waiter, *latest = &runners[0];

    actor_arrive(latest, runner, 0);
    actor_arrive(&waiter, victim, 0);
    for (int lap = 1; lap <= OVERTAKERS_MAX && actor_is_inside(latest); lap++) {
        struct actor *previous = latest;

        latest = &runners[lap % 2];
        actor_arrive(latest, runner, lap);
        actors_dismiss(previous, 1);
    }

    bool starved = !actor_is_inside(&waiter);
    actors_dismiss(starved ? latest : &waiter, 1);
    actors_dismiss(starved ? &waiter : latest, 1);
    return starved;
}

void policy_is_kept(void)
{
    if (room->policy == READERS_FIRST) {
        expect(relay_starves(&reader, &writer),
               "a reader had to wait for a writer that only queued");
    } else {
        expect(!relay_starves(&reader, &writer), "a writer starves: %d later readers overtook it",
               OVERTAKERS_MAX);
        expect(!relay_starves(&writer, &reader), "a reader starves: %d later writers overtook it",
               OVERTAKERS_MAX);
    }
}

void everyone_visits(void)
{
    const int *sizes = trial.sizes;
    struct group groups[] = {{&reader, sizes[READERS], sizes[READERS] * sizes[VISITS]},
                             {&writer, sizes[WRITERS], sizes[WRITERS] * sizes[VISITS]}};
    int most = crowd_run(groups, ARRAY_SIZE(groups), draw_room);

    snprintf(trial.summary, sizeof trial.summary, "%d writes, %d reads, up to %d at once",
             groups[1].rounds, groups[0].rounds, most);
}

const struct classic readers_writers = {
    .name = "readers_writers",
    .solutions = {&room_with_semaphores.solution, &room_with_monitor.solution,
                  &fair_room_with_semaphores.solution, &fair_room_with_monitor.solution},
    .sizes = {[READERS] = {"readers", 1, THREADS_OF_A_KIND_MAX, 5, {4, 4, 2}},
              [WRITERS] = {"writers", 1, THREADS_OF_A_KIND_MAX, 3, {2, 2, 1}},
              [VISITS] = {"visits", 1, 1000000, 1000000, {20, 3, 1}}},
    .set_up = set_up,
    .staged = {readers_share_the_room, writer_has_the_room_alone, policy_is_kept},
    .crowd = everyone_visits,
};
