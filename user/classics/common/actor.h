/* Actors stage one exact situation, such as "a reader is inside and a writer waits".
 * Each call returns only when every thread has gone as far as it can, so an actor that is not
 * inside by then is being kept out. */
#pragma once

#include "role.h"

struct actor {
    const struct role *role;
    int index;
    int thread;
    bool inside;
};

/* Starts a thread that tries to enter, and stays until it is dismissed. */
void actor_arrive(struct actor *actor, const struct role *role, int index);

bool actor_is_inside(const struct actor *actor);

/* Has `count` actors leave, each as soon as it has got in, and waits for them all. */
void actors_dismiss(struct actor *actors, int count);
