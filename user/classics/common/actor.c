#include "actor.h"
#include "classic.h"

#include <format.h>

static int act(void *arg)
{
    struct actor *actor = arg;

    actor->role->enter(actor->index);
    __atomic_store_n(&actor->inside, true, __ATOMIC_RELEASE);
    thread_park(FOREVER);
    if (actor->role->leave)
        actor->role->leave(actor->index);
    return 0;
}

void actor_arrive(struct actor *actor, const struct role *role, int index)
{
    char name[NAME_SIZE];

    *actor = (struct actor){.role = role, .index = index};
    snprintf(name, sizeof name, "%s %d", role->name, index);
    actor->thread = role_start(act, actor, name);
    thread_settle();
}

bool actor_is_inside(const struct actor *actor)
{
    return __atomic_load_n(&actor->inside, __ATOMIC_ACQUIRE);
}

void actors_dismiss(struct actor *actors, int count)
{
    for (int i = 0; i < count; i++)
        thread_unpark(actors[i].thread);
    for (int i = 0; i < count; i++)
        thread_join(actors[i].thread, NULL);
    thread_settle();
}
