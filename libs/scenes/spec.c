/* What a rule can ask and do. */
#include <scenes/model.h>

bool spec_holds(const struct turn *t, int who, int what)
{
    return t->world->party[who].holds & what;
}

int spec_holders(const struct turn *t, int what)
{
    int count = 0;

    for (int who = 0; who < t->threads; who++)
        count += spec_holds(t, who, what);
    return count;
}

/* A try is in a line only for the instant before it gives up, and holds nobody back. */
int spec_line_of(const struct turn *t, int who)
{
    const struct party *party = &t->world->party[who];

    return party->phase == WAITING && party->manner != TRY ? party->line : NOBODY;
}

static int place_of(const struct turn *t, int who)
{
    return t->world->party[who].phase == WAITING ? t->world->party[who].place : THREADS_MAX;
}

static int count_before(const struct turn *t, int line, int place)
{
    int count = 0;

    for (int who = 0; who < t->threads; who++)
        count += who != t->who && spec_line_of(t, who) == line && place_of(t, who) < place;
    return count;
}

int spec_waiting(const struct turn *t, int line)
{
    return count_before(t, line, THREADS_MAX);
}

int spec_ahead(const struct turn *t, int line)
{
    return t->model->spec->order == ANY_ORDER ? 0 : count_before(t, line, place_of(t, t->who));
}

static int at_the_end(const struct turn *t, int line, int direction)
{
    int found = NOBODY;

    for (int who = 0; who < t->threads; who++)
        if (spec_line_of(t, who) == line &&
            (found == NOBODY || direction * (place_of(t, who) - place_of(t, found)) > 0))
            found = who;
    return found;
}

int spec_first(const struct turn *t, int line)
{
    return at_the_end(t, line, -1);
}

int spec_last(const struct turn *t, int line)
{
    return at_the_end(t, line, 1);
}

int spec_coming_back(const struct turn *t)
{
    int count = 0;

    for (int who = 0; who < t->threads; who++)
        count += t->world->party[who].phase == CALLED && t->world->party[who].excuse;
    return count;
}

int spec_join(struct turn *t, int line)
{
    world_requeue(t->model, t->world, t->who, line);
    return WAITS;
}

void spec_release(struct turn *t, int who)
{
    world_finish(t->model, t->world, who, 0);
}

void spec_release_all(struct turn *t, int line)
{
    for (int who = 0; who < t->threads; who++)
        if (spec_line_of(t, who) == line)
            spec_release(t, who);
}

void spec_move(struct turn *t, int who, int line, bool chosen)
{
    world_requeue(t->model, t->world, who, line);
    t->world->party[who].manner = PATIENT;
    t->world->party[who].chosen = chosen;
}

void spec_move_all(struct turn *t, int from, int to)
{
    while (spec_first(t, from) != NOBODY)
        spec_move(t, spec_first(t, from), to, false);
}
