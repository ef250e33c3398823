/* Plays one scene from its text to its end. */
#include <failure.h>
#include <memory.h>
#include <scenes/team.h>

enum {
    FAVOUR = 8,     /* how much likelier a walk is to make the calls that it favours just now */
    WORLDS_FEW = 4, /* with more to tell apart, a walk makes one move at a time */
    WALK_TOGETHER = 4,
    WALK_KILLS = 2,
    RELAY_LAPS = 4000,
};

struct scene {
    struct team *team;
    const struct model *model;
    uint32_t kinds;
    struct world *world; /* for planning */
};

static void play_one(struct scene *scene, struct move move)
{
    team_play(scene->team, &(struct act){1, {move}}, false);
}

/* Makes each call that has the flag, if a thread can. */
static void play_each(struct scene *scene, int flag)
{
    struct move moves[MOVES_MAX];

    for (int kind = 0; scene->kinds >> kind; kind++) {
        struct menu menu = {.kinds = scene->kinds & 1U << kind, .threads = scene->model->threads};

        if (!(scene->model->spec->calls[kind].flags & flag))
            continue;
        team_copy_world(scene->team, scene->world);
        if (moves_list(scene->model, scene->world, &menu, &(struct act){0}, moves) > 0)
            play_one(scene, moves[0]);
    }
}

static void get_everyone_out(struct scene *scene)
{
    struct judge *judge = &scene->team->judge;
    struct move way[LOOK_AHEAD];

    for (int patience = 8 * scene->model->threads; patience > 0; patience--) {
        team_copy_world(scene->team, scene->world);
        int count = moves_towards_end(scene->model, scene->world, scene->kinds, way);
        if (count == 0)
            break;
        for (int i = 0; i < count; i++)
            play_one(scene, way[i]);
    }
    for (int who = 0; who < scene->model->threads; who++)
        if (scene->team->players[who].is_busy || scene->team->players[who].holds)
            story_fail(judge, judge->events - 1, "no call is left that could get every thread out");
}

/* Walks. Each stretch favours some kinds of call, so that a large buffer, say, fills and empties.
 */

struct walk {
    uint32_t seed, favoured;
    int threads, calls, made, kills;
    int stretches; /* that have begun */
};

static int weight(const struct scene *scene, const struct walk *walk, struct move move)
{
    if (move.deed != CALL)
        return 2;
    if ((scene->model->spec->calls[move.kind].flags & FINAL) && 4 * walk->made < 3 * walk->calls)
        return 0;
    return (walk->favoured >> move.kind & 1 ? FAVOUR : 1) * (move.manner == PATIENT ? 2 : 1);
}

static bool choose_move(struct scene *scene, struct walk *walk, const struct act *act,
                        struct move *chosen)
{
    const struct repertoire *repertoire = scene->team->repertoire;
    bool is_first =
        scene->team->object == 0; /* the twin is patient, so time is the first's alone */
    struct menu menu = {
        .kinds = scene->kinds,
        .threads = walk->threads + walk->kills,
        .impatient = is_first && repertoire->impatient && !repertoire->kills,
        .interrupts = true,
        .kills = repertoire->kills && walk->kills < WALK_KILLS,
        .start = judge_world(&scene->team->judge, 0),
    };
    struct move moves[MOVES_MAX];
    int count = moves_list(scene->model, scene->world, &menu, act, moves), total = 0;

    for (int i = 0; i < count; i++) {
        int own = weight(scene, walk, moves[i]);

        if (own > 0 && (int)random_below(&walk->seed, total += own) < own)
            *chosen = moves[i];
    }
    return total > 0;
}

static void choose_act(struct scene *scene, struct walk *walk, struct act *act)
{
    int count = 1 + (int)random_below(&walk->seed, WALK_TOGETHER);
    struct move move;

    if (scene->team->judge.possible.count > WORLDS_FEW || scene->team->repertoire->together == 1)
        count = 1;
    team_copy_world(scene->team, scene->world);
    while (act->count < count && choose_move(scene, walk, act, &move)) {
        act->moves[act->count++] = move;
        walk->kills += move.deed == KILL;
        if (move.deed == TIME)
            return;
        move_predict(scene->model, scene->world, move, 1);
    }
}

static void walk_one_act(struct scene *scene, struct walk *walk)
{
    int stretch = 2 * (scene->model->size > walk->threads ? scene->model->size : walk->threads);
    struct act act = {0};

    if (walk->made >= walk->stretches * stretch) /* every other is the opposite of the last */
        walk->favoured =
            walk->stretches++ % 2 ? ~walk->favoured : random_below(&walk->seed, 1 << 24);
    choose_act(scene, walk, &act);
    team_play(scene->team, &act, scene->team->object == 0);
    if (act.count == 0) /* all its threads wait */
        get_everyone_out(scene);
    walk->made += act.count ? act.count : 1;
}

static void drop_hold(struct scene *scene, int who)
{
    int holds = scene->team->players[who].holds;

    if (holds)
        play_one(scene,
                 (struct move){CALL, who, call_that_drops(scene->model->spec, holds), PATIENT});
}

/* Those that have got in go home. Returns one that still waits, or NULL. */
static const struct move *send_home(struct scene *scene, const struct act *visitors)
{
    const struct move *waiter = NULL;

    for (int i = 0; i < visitors->count; i++)
        drop_hold(scene, visitors->moves[i].who);
    for (int i = 0; i < visitors->count; i++)
        if (scene->team->players[visitors->moves[i].who].is_busy)
            waiter = &visitors->moves[i];
    return waiter;
}

/* The starvation search can find only a cycle, and a solution that counts its calls has none. So
 * rivals also try to keep the visitors out, each arriving before the next of them leaves. */
static void play_relay(struct scene *scene, const struct act *rivals, const struct act *visitors)
{
    const struct spec *spec = scene->model->spec;
    struct judge *judge = &scene->team->judge;
    const struct move *victim;
    char name[NAME_LENGTH];
    int count = rivals->count;

    if (count < 2)
        SET_UP_FAULT("a relay has at least two rivals");
    for (int i = 0; i < count - 1; i++)
        play_one(scene, rivals->moves[i]);
    for (int i = 0; i < visitors->count; i++)
        play_one(scene, visitors->moves[i]);
    for (int lap = count - 1; (victim = send_home(scene, visitors)); lap++) {
        struct move next = rivals->moves[lap % count];
        const struct player *player = &scene->team->players[next.who];

        if (lap > RELAY_LAPS + 2 * (count - 2))
            story_fail(judge, judge->events - 1,
                       "%s starves: it still waits in %s after %d later calls have overtaken it",
                       story_name(spec, victim->who, name), spec->calls[victim->kind].name,
                       RELAY_LAPS);
        if (!player->is_busy && !player->holds)
            play_one(scene, next);
        drop_hold(scene, rivals->moves[(lap + 1) % count].who);
    }
}

static void play_script(struct scene *scene, const char *text)
{
    struct act act, visitors = {0};
    bool is_endless = script_read_word(&text, "forever");

    if (is_endless || script_read_word(&text, "relay")) {
        script_read_act(scene->model, &text, &act);
        if (*text)
            script_read_act(scene->model, &text, &visitors);
        if (is_endless)
            team_play_for_ever(scene->team, &act, &visitors);
        if (visitors.count == 0) /* then it is the last of the first act */
            visitors = (struct act){1, {act.moves[--act.count]}};
        play_relay(scene, &act, &visitors);
    }
    if (script_read_word(&text, "rush")) {
        if (!rush_is_possible(scene->team->repertoire, scene->model->size))
            SET_UP_FAULT("the %s cannot have a rush", scene->model->spec->name);
        team_rush(scene->team, call_that_takes(scene->model->spec, scene->kinds));
    }
    while (*text) {
        script_read_act(scene->model, &text, &act);
        team_play(scene->team, &act, !*text);
    }
}

static struct scene open_scene(const struct repertoire *repertoire, int size, int threads,
                               int object)
{
    struct team *team = team_open(repertoire, size, threads, object);

    return (struct scene){team, &team->judge.model,
                          kinds_named(repertoire->subject->spec, repertoire->calls),
                          world_new(&team->judge.model)};
}

static void close_scene(struct scene *scene)
{
    play_each(scene, OBSERVES);
    get_everyone_out(scene);
    if (!scene->team->repertoire->unprobed)
        play_each(scene, PROBES);
    get_everyone_out(scene);
    memory_free(scene->world);
    team_close(scene->team);
}

/* The twin has threads and a walk of its own, and the two take turns. */
static void walk_with_twin(struct scene *scene, struct walk *walk)
{
    struct scene twin =
        open_scene(scene->team->repertoire, scene->model->size, scene->model->threads, 1);
    struct walk other = {.seed = ~walk->seed, .threads = walk->threads, .calls = walk->calls};

    while (walk->made < walk->calls) {
        walk_one_act(&twin, &other);
        walk_one_act(scene, walk);
    }
    close_scene(&twin);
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
    script_read_number(&text, "threads", &walk.threads);
    if (spec->seated)
        walk.threads = size;
    /* One more thread gets the others out, and those that are killed are replaced. */
    int threads = spec->seated ? size : walk.threads + 1 + (repertoire->kills ? WALK_KILLS : 0);
    int largest = repertoire->largest > repertoire->small ? repertoire->largest : repertoire->small;
    if (size < repertoire->smallest || size > largest)
        SET_UP_FAULT("the size must be from %d to %d", repertoire->smallest, largest);
    if (threads < 1 || threads > (spec->seated ? THREADS_MAX : LETTERS))
        SET_UP_FAULT("a scene has from 1 to %d threads, or %d seats", LETTERS - 1 - WALK_KILLS,
                     THREADS_MAX);

    struct scene scene = open_scene(repertoire, size, threads, 0);
    if (objects > 1 && repertoire->subject->has_twin)
        walk_with_twin(&scene, &walk);
    while (walk.made < walk.calls)
        walk_one_act(&scene, &walk);
    play_script(&scene, text);
    close_scene(&scene);
}

void scenes_run(const struct repertoire *repertoire, const char *scene)
{
    team_tells = scene && script_read_word(&scene, "tell");
    if (scene)
        play(repertoire, scene);
    else
        scenes_print(repertoire);
}
