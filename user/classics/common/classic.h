/* What the three classic problems have in common.
 *
 * A problem has several solutions, and a harness that knows nothing of how they work. The harness
 * puts each through scenes. Most scenes stage one situation with a few actors (actor.h), and the
 * last lets a crowd of threads loose (crowd.h).
 *
 * The explorer watches the memory accesses of solutions and harnesses, but not of this folder. */
#pragma once

#include <failure.h>
#include <monitor.h>

/* Sets of disciplines. */
#define UNDER(discipline) (1 << (discipline))
#define UNDER_ANY         (UNDER(DISCIPLINE_COUNT) - 1)
#define NO_MONITOR        0

/* Each problem's own struct for a solution begins with this one. */
struct solution {
    const char *name;
    int disciplines; /* those under which it is right, which include SIGNAL_URGENT; or NO_MONITOR */
    void (*destroy)(void);
};

enum mode { MODE_TEST, MODE_WATCH, MODE_EXPLORE, MODE_COUNT };

/* A number that an argument can set. */
struct size {
    const char *name;
    int least, most, most_watched;
    int usual[MODE_COUNT];
};

enum { SOLUTIONS_MAX = 4, SIZES_MAX = 4, SCENES_MAX = 4 };

typedef void scene_t(void);

/* A list that is shorter than its array ends at the first empty place. */
struct classic {
    const char *name;
    const struct solution *solutions[SOLUTIONS_MAX];
    struct size sizes[SIZES_MAX];
    void (*set_up)(void); /* before each scene: starts the harness and the solution afresh */
    scene_t *staged[SCENES_MAX];
    scene_t *crowd; /* also writes trial.summary */
};

/* What is being tried now. It does not change during a scene. */
extern struct trial {
    const struct classic *problem;
    const struct solution *solution;
    enum discipline discipline;
    enum mode mode;
    int sizes[SIZES_MAX];
    int pace; /* when watching: the milliseconds that a meal, say, takes */
    char title[64];
    char summary[64];
} trial;

/* Fails the run unless `condition` holds. The rest says what went wrong, in the format of printf.
 */
#define expect(condition, format, ...)                                                             \
    ((condition) ? (void)0 : fail(FAILURE_ASSERTION, "%s: " format, trial.title, ##__VA_ARGS__))

/* The whole of a problem's `main`. */
int classic_main(const struct classic *problem, int argc, char **argv);

/* For graded checks: plays one scene, under each discipline that the solution claims to be right
 * under; in a search, which costs far more, under Hoare's. `words` ends with NULL. They are
 * arguments as for `main`, and name the solution. */
void classic_check(const struct classic *problem, scene_t *scene, const char *const *words);

#define CLASSIC_CHECK(problem, scene, ...)                                                         \
    classic_check(&(problem), scene, (const char *const[]){__VA_ARGS__, NULL})
