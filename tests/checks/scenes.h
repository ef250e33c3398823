/* Checks whose scenes are generated from a specification. The fields are those of `struct
 * repertoire`, in <linearize/scenes.h>:
 *
 *     CHECK(semaphore_in_every_race, "scenes bound=1")
 *     {
 *         SCENES(&semaphore, .small = 1, .threads = 3, .length = 4, .together = 2);
 *     }
 *
 * Run with no scene, such a check prints its scenes. The grader then explores each by itself. */
#pragma once

#include <check.h>
#include <failure.h>
#include <linearize/scenes.h>

#ifdef KERNEL
#include <proc.h>
#include <wait.h>

UNTRACKED static inline bool thread_polls(int id)
{
    const struct waiter *waiter = find_proc(id)->waiter;

    return !waiter || waiter->timeout.deadline != TIME_NEVER;
}
#else
#define thread_polls NULL
#endif

#define SCENES(...)                                                                                \
    do {                                                                                           \
        static const struct repertoire repertoire = {.polls = thread_polls,                        \
                                                     .subject = __VA_ARGS__};                      \
        scenes_run(&repertoire, check_scene);                                                      \
    } while (0)
