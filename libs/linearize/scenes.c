/* Plays one scene from its text to its end. */
#include <failure.h>
#include <linearize/troupe.h>
#include <memory.h>

enum {
    FAVOUR = 8,     /* how much likelier a walk is to make the calls that it favours just now */
    WORLDS_FEW = 4, /* with more to tell apart, a walk makes one move at a time */
    WALK_TOGETHER = 4,
    WALK_KILLS = 2,
    RELAY_LAPS = 4000,
};

struct show {
    struct troupe *troupe;
    const struct model *model;
    uint32_t kinds;
    struct world *world; /* for planning */
};

static void play_one(struct show *show, struct move move)
{
    troupe_play(show->troupe, &(struct act){1, {move}}, false);
}

/* Makes each call that has the flag, if a thread can. */
static void play_each(struct show *show, int flag)
{
    struct move moves[MOVES_MAX];

    for (int kind = 0; show->kinds >> kind; kind++) {
        struct menu menu = {.kinds = show->kinds & 1U << kind, .threads = show->model->threads};

        if (!(show->model->spec->calls[kind].flags & flag))
            continue;
        troupe_imagine(show->troupe, show->world);
        if (moves_list(show->model, show->world, &menu, &(struct act){0}, moves) > 0)
            play_one(show, moves[0]);
    }
}

static void get_everyone_out(struct show *show)
{
    struct judge *judge = &show->troupe->judge;
    struct move way[LOOK_AHEAD];

    for (int patience = 8 * show->model->threads; patience > 0; patience--) {
        troupe_imagine(show->troupe, show->world);
        int count = moves_towards_end(show->model, show->world, show->kinds, way);
        if (count == 0)
            break;
        for (int i = 0; i < count; i++)
            play_one(show, way[i]);
    }
    for (int who = 0; who < show->model->threads; who++)
        if (show->troupe->players[who].is_busy || show->troupe->players[who].holds)
            story_fail(judge, judge->events - 1, "no call is left that could get every thread out");
}

/* Walks. Each stretch favours some kinds of call, so that a large buffer, say, fills and empties.
 */

struct walk {
    uint32_t seed, favoured;
    int threads, calls, made, kills;
    int stretches; /* that have begun */
};

static int weight(const struct show *show, const struct walk *walk, struct move move)
{
    if (move.deed != CALL)
        return 2;
    if ((show->model->spec->calls[move.kind].flags & FINAL) && 4 * walk->made < 3 * walk->calls)
        return 0;
    return (walk->favoured >> move.kind & 1 ? FAVOUR : 1) * (move.manner == PATIENT ? 2 : 1);
}

static bool choose_move(struct show *show, struct walk *walk, const struct act *act,
                        struct move *chosen)
{
    const struct repertoire *repertoire = show->troupe->repertoire;
    bool is_first =
        show->troupe->object == 0; /* the twin is patient, so time is the first's alone */
    struct menu menu = {
        .kinds = show->kinds,
        .threads = walk->threads + walk->kills,
        .impatient = is_first && repertoire->impatient && !repertoire->kills,
        .interrupts = true,
        .kills = repertoire->kills && walk->kills < WALK_KILLS,
        .start = judge_world(&show->troupe->judge, 0),
    };
    struct move moves[MOVES_MAX];
    int count = moves_list(show->model, show->world, &menu, act, moves), total = 0;

    for (int i = 0; i < count; i++) {
        int own = weight(show, walk, moves[i]);

        if (own > 0 && (int)random_below(&walk->seed, total += own) < own)
            *chosen = moves[i];
    }
    return total > 0;
}

static void choose_act(struct show *show, struct walk *walk, struct act *act)
{
    int count = 1 + (int)random_below(&walk->seed, WALK_TOGETHER);
    struct move move;

    if (show->troupe->judge.possible.count > WORLDS_FEW || show->troupe->repertoire->together == 1)
        count = 1;
    troupe_imagine(show->troupe, show->world);
    while (act->count < count && choose_move(show, walk, act, &move)) {
        act->moves[act->count++] = move;
        walk->kills += move.deed == KILL;
        if (move.deed == TIME)
            return;
        move_imagine(show->model, show->world, move, 1);
    }
}

static void walk_one_act(struct show *show, struct walk *walk)
{
    int stretch = 2 * (show->model->size > walk->threads ? show->model->size : walk->threads);
    struct act act = {0};

    if (walk->made >= walk->stretches * stretch) /* every other is the opposite of the last */
        walk->favoured =
            walk->stretches++ % 2 ? ~walk->favoured : random_below(&walk->seed, 1 << 24);
    choose_act(show, walk, &act);
    troupe_play(show->troupe, &act, show->troupe->object == 0);
    if (act.count == 0) /* all its threads wait */
        get_everyone_out(show);
    walk->made += act.count ? act.count : 1;
}

/* The starvation search can find only a cycle, and a solution that counts its calls has none. So
 * two rivals also try to keep a third thread out, each arriving before the other leaves. */
static void play_relay(struct show *show, const struct act *act)
{
    const struct spec *spec = show->model->spec;
    struct judge *judge = &show->troupe->judge;
    char name[NAME_LENGTH];

    if (act->count != 3)
        fail(FAILURE_MISUSE, "a relay has three calls");
    struct move victim = act->moves[2];
    play_one(show, act->moves[0]);
    play_one(show, victim);
    for (int lap = 1; show->troupe->players[victim.who].is_busy; lap++) {
        struct move next = act->moves[lap % 2], last = act->moves[1 - lap % 2];
        int holds = show->troupe->players[last.who].holds;

        if (lap > RELAY_LAPS)
            story_fail(judge, judge->events - 1,
                       "%s starves: it still waits in %s after %d later calls have overtaken it",
                       story_name(spec, victim.who, name), spec->calls[victim.kind].name,
                       RELAY_LAPS);
        if (!show->troupe->players[next.who].is_busy)
            play_one(show, next);
        if (holds)
            play_one(show, (struct move){CALL, last.who, call_that_drops(spec, holds), PATIENT});
    }
}

static void play_script(struct show *show, const char *text)
{
    bool is_endless = script_read_word(&text, "forever");
    struct act act;

    if (script_read_word(&text, "relay")) {
        script_read_act(show->model, &text, &act);
        play_relay(show, &act);
    }
    while (*text) {
        script_read_act(show->model, &text, &act);
        if (is_endless)
            troupe_play_for_ever(show->troupe, &act);
        troupe_play(show->troupe, &act, !*text);
    }
}

static struct show open_show(const struct repertoire *repertoire, int size, int threads, int object)
{
    struct troupe *troupe = troupe_open(repertoire, size, threads, object);

    return (struct show){troupe, &troupe->judge.model,
                         kinds_named(repertoire->subject->spec, repertoire->calls),
                         world_new(&troupe->judge.model)};
}

static void close_show(struct show *show)
{
    play_each(show, OBSERVES);
    get_everyone_out(show);
    if (!show->troupe->repertoire->unprobed)
        play_each(show, PROBES);
    get_everyone_out(show);
    memory_free(show->world);
    troupe_close(show->troupe);
}

/* The twin has threads and a walk of its own, and the two take turns. */
static void walk_with_twin(struct show *show, struct walk *walk)
{
    struct show twin =
        open_show(show->troupe->repertoire, show->model->size, show->model->threads, 1);
    struct walk other = {.seed = ~walk->seed, .threads = walk->threads, .calls = walk->calls};

    while (walk->made < walk->calls) {
        walk_one_act(&twin, &other);
        walk_one_act(show, walk);
    }
    close_show(&twin);
}

static void play(const struct repertoire *repertoire, const char *text)
{
    const struct spec *spec = repertoire->subject->spec;
    struct walk walk = {.threads = repertoire->threads};
    int size = repertoire->smallest, seed = 0, objects = 1;

    if (spec->size_name)
        script_read_number(&text, spec->size_name, &size);
    if (script_read_number(&text, "walk", &seed)) {
        walk.seed = seed;
        script_read_number(&text, "threads", &walk.threads);
        script_read_number(&text, "calls", &walk.calls);
        script_read_number(&text, "objects", &objects);
    }
    if (spec->seated)
        walk.threads = size;
    /* One more thread gets the others out, and those that are killed are replaced. */
    int threads = spec->seated ? size : walk.threads + 1 + (repertoire->kills ? WALK_KILLS : 0);
    int largest = repertoire->largest > repertoire->small ? repertoire->largest : repertoire->small;
    if (size < repertoire->smallest || size > largest)
        fail(FAILURE_MISUSE, "the size must be from %d to %d", repertoire->smallest, largest);
    if (threads < 1 || threads > (spec->seated ? THREADS_MAX : LETTERS))
        fail(FAILURE_MISUSE, "a scene has from 1 to %d threads, or %d seats",
             LETTERS - 1 - WALK_KILLS, THREADS_MAX);

    struct show show = open_show(repertoire, size, threads, 0);
    if (objects > 1 && repertoire->subject->has_twin)
        walk_with_twin(&show, &walk);
    while (walk.made < walk.calls)
        walk_one_act(&show, &walk);
    play_script(&show, text);
    close_show(&show);
}

void scenes_run(const struct repertoire *repertoire, const char *scene)
{
    if (scene)
        play(repertoire, scene);
    else
        scenes_print(repertoire);
}
