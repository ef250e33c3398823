#include "crowd.h"
#include "classic.h"
#include "picture.h"

#include <format.h>
#include <memory.h>
#include <stdio.h>

static struct crowd crowd;
static int inside, most_inside;
static bool narrating;

int role_start(int (*body)(void *), void *arg, const char *name)
{
    int thread = thread_create(body, arg);

    expect(thread >= 0, "cannot start %s: %s", name, error_text(thread));
    thread_set_name(thread, name);
    return thread;
}

void crowd_stumble(void)
{
    if (trial.mode == MODE_TEST) /* the explorer finds such places by itself */
        thread_yield();
}

/* Each worker has its own sequence, the same in every run. */
static int random_below(struct worker *worker, int limit)
{
    worker->random = worker->random * 1664525 + 1013904223;
    return (int)(worker->random >> 16) % limit;
}

/* Lets some time pass: about `percent` of the pace when watching, and else a few turns. */
static void linger(struct worker *worker, int percent)
{
    if (trial.mode == MODE_WATCH) {
        int varied = percent / 2 + random_below(worker, percent + 1);
        thread_sleep(timeout_in(MILLISECOND / 100 * trial.pace * varied));
    } else {
        for (int turns = random_below(worker, 4); turns > 0; turns--)
            crowd_stumble();
    }
}

/* Keeps the record for the picture and the summary. No verdict depends on it. */
static void set_phase(struct worker *worker, enum phase phase)
{
    int entered = (phase == INSIDE) - (worker->phase == INSIDE);
    int now = __atomic_add_fetch(&inside, entered, __ATOMIC_RELAXED);
    int most = __atomic_load_n(&most_inside, __ATOMIC_RELAXED);

    while (now > most && !__atomic_compare_exchange_n(&most_inside, &most, now, false,
                                                      __ATOMIC_RELAXED, __ATOMIC_RELAXED))
        continue;
    worker->rounds_done += entered < 0;
    worker->since = __atomic_add_fetch(&crowd.changes, 1, __ATOMIC_RELAXED);
    worker->phase = phase;
    if (narrating && phase != RESTING)
        cprintf("  %s %s\n", worker->name, phase_text(worker));
}

static int work(void *arg)
{
    struct worker *worker = arg;
    const struct role *role = worker->role;

    for (int round = 0; round < worker->rounds; round++) {
        linger(worker, round < worker->rounds / 2 ? role->early_rest : role->late_rest);
        set_phase(worker, WAITING);
        role->enter(worker->index);
        set_phase(worker, INSIDE);
        linger(worker, role->stay);
        set_phase(worker, RESTING);
        if (role->leave)
            role->leave(worker->index);
    }
    set_phase(worker, FINISHED);
    return 0;
}

static void add_worker(const struct group *group, int index)
{
    struct worker *worker = &crowd.workers[crowd.count++];

    worker->role = group->role;
    worker->index = index;
    worker->rounds = group->rounds / group->threads + (index < group->rounds % group->threads);
    worker->random = (uint32_t)crowd.count * 2654435761U;
    if (group->threads <= group->role->name_count)
        snprintf(worker->name, NAME_SIZE, "%s", group->role->names[index]);
    else
        snprintf(worker->name, NAME_SIZE, "%s %d", group->role->name, index);
    worker->thread = role_start(work, worker, worker->name);
}

int crowd_run(const struct group *groups, int group_count, draw_t *draw)
{
    int threads = 0;

    for (int i = 0; i < group_count; i++)
        threads += groups[i].threads;
    crowd = (struct crowd){.workers = memory_alloc(threads * sizeof(struct worker))};
    expect(crowd.workers, "no memory for %d threads", threads);
    most_inside = 0;
    narrating = trial.mode == MODE_WATCH && !picture_is_possible();
    if (narrating)
        cprintf("%s:\n", trial.title);

    for (int i = 0; i < group_count; i++)
        for (int index = 0; index < groups[i].threads; index++)
            add_worker(&groups[i], index);
    if (trial.mode == MODE_WATCH && !narrating)
        picture_animate(&crowd, draw);
    for (int i = 0; i < crowd.count; i++)
        thread_join(crowd.workers[i].thread, NULL);
    memory_free(crowd.workers);
    return most_inside;
}
