/* A bridge with one lane. A car is on it from when bridge_arrive returns until it calls
 * bridge_leave.
 *
 * 1. All the cars on the bridge go the same way.
 * 2. There are at most `capacity` of them.
 * 3. The ends take turns: while a car waits for oncoming traffic to clear, a later car from the
 *    other end does not get on before one from this end has.
 * 4. No car waits for nothing. If the bridge is empty, one of those that wait gets on. If it has
 *    room, a car that goes its way gets on, unless another is waiting at the far end. */
#pragma once

enum direction { EAST, WEST };

struct bridge;

struct bridge *bridge_create(int capacity);

/* Returns once the car may cross. */
void bridge_arrive(struct bridge *bridge, enum direction direction);

void bridge_leave(struct bridge *bridge, enum direction direction);

/* No car is on the bridge, or waiting for it. */
void bridge_destroy(struct bridge *bridge);
