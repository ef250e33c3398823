#include "classic.h"
#include "arguments.h"
#include "picture.h"

#include <format.h>
#include <stdio.h>
#include <string.h>

struct trial trial;

/* A solution, under one discipline if it has a monitor. */
struct version {
    const struct solution *solution;
    enum discipline discipline;
};

enum { VERSIONS_MAX = SOLUTIONS_MAX * DISCIPLINE_COUNT, STATUS_USAGE = 2 };

static bool is_chosen(const struct choice *choice, struct version version)
{
    if (choice->solution && choice->solution != version.solution)
        return false;
    if (!choice->disciplines ||
        (choice->disciplines == UNDER_ANY && !version.solution->disciplines))
        return version.discipline == SIGNAL_URGENT;
    return choice->disciplines & version.solution->disciplines & UNDER(version.discipline);
}

static int toss(void *coin)
{
    return !try_down(coin);
}

/* Returns a number below `count` that depends on the schedule, so that the explorer tries each. */
static int choose_by_schedule(int count)
{
    int chosen = 0;

    for (int lost = true; lost && chosen < count - 1; chosen += lost) {
        semaphore_t coin;

        sem_init(&coin, 1);
        int heads = role_start(toss, &coin, "heads"), tails = role_start(toss, &coin, "tails");

        thread_join(heads, &lost);
        thread_join(tails, NULL);
        sync_destroy(&coin);
    }
    return chosen;
}

/* Stores the versions that were chosen, and returns how many there are. */
static int list_versions(const struct choice *choice, struct version *versions)
{
    int count = 0;

    for (int i = 0; i < SOLUTIONS_MAX && trial.problem->solutions[i]; i++) {
        for (int discipline = 0; discipline < DISCIPLINE_COUNT; discipline++) {
            versions[count] = (struct version){trial.problem->solutions[i], discipline};
            count += is_chosen(choice, versions[count]);
        }
    }
    /* One after another, the versions' schedules would multiply. As alternatives, they add up. */
    if (trial.mode == MODE_EXPLORE && count > 1) {
        versions[0] = versions[choose_by_schedule(count)];
        return 1;
    }
    return count;
}

static void play(struct version version, scene_t *scene)
{
    bool has_monitor = version.solution->disciplines != NO_MONITOR;

    trial.solution = version.solution;
    trial.discipline = version.discipline;
    snprintf(trial.title, sizeof trial.title, "%s %s%s%s", trial.problem->name,
             version.solution->name, has_monitor ? " " : "",
             has_monitor ? discipline_words[version.discipline] : "");
    trial.problem->set_up();
    scene();
    version.solution->destroy();
}

static void try_version(struct version version)
{
    scene_t *const *staged = trial.problem->staged;

    /* A staged scene leaves the scheduler next to no choice, so there is nothing to explore. */
    for (int i = 0; trial.mode == MODE_TEST && i < SCENES_MAX && staged[i]; i++)
        play(version, staged[i]);
    play(version, trial.problem->crowd);
    cprintf("%s: ok, %s\n", trial.title, trial.summary);
}

int classic_main(const struct classic *problem, int argc, char **argv)
{
    struct version versions[VERSIONS_MAX];
    struct choice choice;

    trial.problem = problem;
    if (argc > 1 && (strcmp(argv[1], "help") == 0 || strcmp(argv[1], "--help") == 0)) {
        arguments_explain();
        return 0;
    }
    if (!arguments_read((const char *const *)argv + 1, &choice))
        return STATUS_USAGE;

    int count = list_versions(&choice, versions);
    if (count == 0) {
        cprintf("%s: no such version is written for that discipline\n", problem->name);
        arguments_explain();
        return STATUS_USAGE;
    }
    for (int i = 0; i < count; i++)
        try_version(versions[i]);
    if (argc == 1 && trial.mode == MODE_TEST && picture_is_possible())
        cprintf("To see it happen, add the argument `watch`; for the others, `help`.\n");
    return 0;
}

void classic_check(const struct classic *problem, scene_t *scene, const char *const *words)
{
    struct version versions[VERSIONS_MAX];
    struct choice choice;

    trial.problem = problem;
    if (!arguments_read(words, &choice) || !choice.solution)
        fail(FAILURE_ASSERTION, "a check of %s must name a solution and valid sizes",
             problem->name);
    if (trial.mode != MODE_EXPLORE)
        choice.disciplines = UNDER_ANY;

    int count = list_versions(&choice, versions);
    for (int i = 0; i < count; i++)
        play(versions[i], scene);
}
