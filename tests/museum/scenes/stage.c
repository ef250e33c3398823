/* Runs a scene:  syncore explore EXHIBIT [-- hoare|wait|mesa] */
#include "stage.h"

#include <stdio.h>
#include <string.h>

enum { ACTORS_MAX = 4 };

static const char *const discipline_words[DISCIPLINE_COUNT] = {
    [SIGNAL_URGENT] = "hoare", [SIGNAL_AND_WAIT] = "wait", [SIGNAL_AND_CONTINUE] = "mesa"};

static struct actor {
    void (*part)(void);
    void (*numbered_part)(int);
    int number, id;
} actors[ACTORS_MAX];
static int actor_count;

monitor_t monitor;
static bool has_monitor;
static int chosen_discipline; /* or -1 */

static int find_discipline(const char *word)
{
    for (int i = 0; word && i < DISCIPLINE_COUNT; i++)
        if (discipline_words[i] && strcmp(word, discipline_words[i]) == 0)
            return i;
    return -1;
}

void stage_monitor(const char *name, enum discipline usual)
{
    enum discipline discipline = chosen_discipline < 0 ? (int)usual : chosen_discipline;

    has_monitor = monitor_init_as(&monitor, CONDITIONS, discipline) == 0;
    assert(has_monitor);
    sync_set_name(&monitor, name);
}

static int act_part(void *arg)
{
    const struct actor *actor = arg;

    if (actor->part)
        actor->part();
    else
        actor->numbered_part(actor->number);
    return 0;
}

static int start(const char *name, struct actor role)
{
    assert(actor_count < ACTORS_MAX);
    struct actor *actor = &actors[actor_count++];

    *actor = role;
    actor->id = thread_create(act_part, actor);
    assert(actor->id > 0);
    thread_set_name(actor->id, name);
    return actor->id;
}

int stage_start(const char *name, void (*part)(void))
{
    return start(name, (struct actor){.part = part});
}

int stage_start_with(const char *name, void (*part)(int), int number)
{
    return start(name, (struct actor){.numbered_part = part, .number = number});
}

void stage_join_last(void)
{
    thread_join(actors[--actor_count].id, NULL);
}

void stage_join_all(void)
{
    if (actor_count > 1)
        thread_settle(); /* waking between the joins would only multiply the schedules */
    while (actor_count > 0)
        stage_join_last();
}

void stage_perform(void (*act)(void), const char *discipline)
{
    chosen_discipline = find_discipline(discipline);
    assert(!discipline || chosen_discipline >= 0);
    act();
    stage_join_all();
    if (has_monitor)
        sync_destroy(&monitor);
}

/* Weak, since a file of checks brings its own. */
__attribute__((weak)) int main(int argc, char **argv)
{
    const char *discipline = argc > 1 ? argv[1] : NULL;

    if (argc > 2 || (discipline && find_discipline(discipline) < 0)) {
        cprintf("usage: %s [hoare|wait|mesa]\n", argv[0]);
        return 2;
    }
    stage_perform(scene, discipline);
    return 0;
}
