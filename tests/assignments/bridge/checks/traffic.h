/* Plays traffic that is written as a string, and holds the bridge to its rules.
 *
 *     E W    a car arrives, to go east or west; it stays on the bridge until it is told to leave
 *     -      of the cars on the bridge, the first to have arrived is told to leave
 *     .      everybody goes as far as they can
 *
 * Whatever comes between two dots happens at once. At the end the bridge is cleared, car by car. */
#pragma once

#include "bridge.h"

#include <check.h>
#include <pthread.h>
#include <semaphore.h>
#include <thread.h>

enum { CARS_MAX = 32 };
enum place { WAITING, CROSSING, GONE };

static struct car {
    pthread_t thread;
    enum direction direction;
    _Atomic enum place place;
    sem_t may_leave;
} cars[CARS_MAX];

static struct bridge *bridge;
static const char *traffic;
static int capacity, arrived;
static _Atomic int crossing[2];

#define RULE(condition, words)                                                                     \
    CHECK_THAT(condition, "%s, with room for %d and the traffic %s", words, capacity, traffic)

static void *drive(void *argument)
{
    struct car *car = argument;

    bridge_arrive(bridge, car->direction);
    RULE(++crossing[car->direction] <= capacity, "rule 2: too many cars are on the bridge");
    RULE(crossing[!car->direction] == 0, "rule 1: two cars met on the bridge");
    car->place = CROSSING;
    sem_wait(&car->may_leave);
    crossing[car->direction]--;
    bridge_leave(bridge, car->direction);
    return NULL;
}

static void arrive(enum direction direction)
{
    struct car *car = &cars[arrived++];

    car->direction = direction;
    car->place = WAITING;
    sem_init(&car->may_leave, 0, 0);
    pthread_create(&car->thread, NULL, drive, car);
}

/* Returns whether there was a car to tell. */
static int tell_one_to_leave(void)
{
    for (struct car *car = cars; car < cars + arrived; car++) {
        if (car->place == CROSSING) {
            car->place = GONE;
            sem_post(&car->may_leave);
            return 1;
        }
    }
    return 0;
}

static void come_to_rest(void)
{
    int waiting[2] = {0, 0};

    thread_settle();
    for (struct car *car = cars; car < cars + arrived; car++)
        waiting[car->direction] += car->place == WAITING;
    for (int way = EAST; way <= WEST; way++) {
        int has_reason = crossing[!way] > 0 || crossing[way] == capacity ||
                         (crossing[way] > 0 && waiting[!way] > 0);

        RULE(!waiting[way] || has_reason, "rule 4: a car waits that could get on");
    }
}

static void begin(int room, const char *script)
{
    bridge = bridge_create(room);
    capacity = room;
    traffic = script;
    arrived = 0;
    for (; *script; script++) {
        if (*script == '.')
            come_to_rest();
        else if (*script == '-')
            tell_one_to_leave();
        else
            arrive(*script == 'E' ? EAST : WEST);
    }
    come_to_rest();
}

static void end(void)
{
    while (tell_one_to_leave())
        come_to_rest();
    for (struct car *car = cars; car < cars + arrived; car++) {
        pthread_join(car->thread, NULL);
        sem_destroy(&car->may_leave);
    }
    bridge_destroy(bridge);
}

static void play(int room, const char *script)
{
    begin(room, script);
    end();
}

/* In `script` the first car crosses and the second waits for it. All others follow the first. */
static void play_turns(int room, const char *script)
{
    begin(room, script);
    for (struct car *car = cars + 2; car < cars + arrived; car++)
        RULE(car->place == WAITING, "rule 3: a later car went before one that was waiting");
    end();
}
