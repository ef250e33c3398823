/* Prints the scenes of a repertoire, one to a line, without running the implementation.
 *
 * A breadth-first search finds the shortest way to each state of the specification. From each,
 * every series of a few moves that the specification allows becomes a last act, to be made all at
 * once. */
#include <failure.h>
#include <memory.h>
#include <scenes/moves.h>

enum { SEEN_SIZE = 1 << 15, LENGTH_MAX = 16, SHORT_WALK = 24, RUSHES_IN_A_ROW = 12 };

/* A state, and the way there. */
struct node {
    struct node *next;
    struct world *world;
    int length, items;
    int impatient; /* how many of the moves count as such */
    struct move way[LENGTH_MAX];
    uint32_t last; /* a hash of the last move, and of where its thread stood before it */
};

struct generator {
    const struct repertoire *repertoire;
    struct model model;
    uint32_t kinds;
    struct node *last;
    int seen_count;
    uint32_t seen[SEEN_SIZE]; /* hashes of the states and of the scenes so far */
};

static bool is_new(struct generator *generator, uint32_t hash)
{
    uint32_t slot = (hash |= 1) / 2 % SEEN_SIZE;

    for (; generator->seen[slot]; slot = (slot + 1) % SEEN_SIZE)
        if (generator->seen[slot] == hash)
            return false;
    if (++generator->seen_count == SEEN_SIZE)
        SET_UP_FAULT("there are too many scenes: make them shorter, or use fewer calls");
    generator->seen[slot] = hash;
    return true;
}

/* The same for two states, with an act to follow, that differ only in the names of the threads. */
static uint32_t likeness(struct generator *generator, const struct node *node,
                         const struct act *act)
{
    const struct model *model = &generator->model;
    uint32_t sum =
        words_hash(node->impatient + LENGTH_MAX * node->items, world_state(model, node->world),
                   ROUND_UP(model->spec->state_size, 4));

    for (int who = 0; who < model->threads; who++) {
        uint32_t hash = words_hash(model->spec->seated ? who : 0, &node->world->party[who],
                                   sizeof(struct party));

        for (int i = 0; i < act->count; i++) {
            struct move move = act->moves[i];

            move.who = 0;
            hash = act->moves[i].who == who ? words_hash(hash, &move, sizeof move) : hash;
        }
        sum += words_hash(0, &hash, sizeof hash);
    }
    /* Where scenes are cheap, also tell states apart by the move that led to them: an
     * implementation may remember more than its specification does. */
    if (generator->repertoire->together == 1)
        sum += node->last;
    return words_hash(0, &sum, sizeof sum);
}

void script_print_size(const struct repertoire *repertoire, int size)
{
    cprintf("scene");
    if (repertoire->subject->spec->size_name)
        cprintf(" %s=%d", repertoire->subject->spec->size_name, size);
}

static void print_scene(struct generator *generator, const struct node *node, const struct act *act)
{
    script_print_size(generator->repertoire, generator->model.size);
    for (int i = 0; i < node->length; i++)
        script_print_act(generator->model.spec, &(struct act){1, {node->way[i]}});
    script_print_act(generator->model.spec, act);
    cprintf("\n");
}

static int list_moves(struct generator *generator, const struct node *start,
                      const struct node *node, const struct act *act, struct move *moves)
{
    const struct repertoire *repertoire = generator->repertoire;
    bool has_patience_left = node->impatient < repertoire->impatient;
    struct menu menu = {
        .kinds = generator->kinds,
        .threads = generator->model.threads,
        .impatient = has_patience_left && !repertoire->kills,
        .interrupts = true,
        .kills = has_patience_left && repertoire->kills,
        .start = start->world,
    };

    return moves_list(&generator->model, node->world, &menu, act, moves);
}

static struct node *follow(struct generator *generator, const struct node *node, struct move move)
{
    const struct model *model = &generator->model;
    const struct party *before = &node->world->party[move.who];
    struct node *next = model_allocate(sizeof *next + model->bytes);

    *next = *node;
    next->next = NULL;
    next->world = (struct world *)(next + 1);
    next->way[next->length++] = move;
    next->last =
        words_hash(0, (int[]){move.deed, move.kind, before->line, before->chosen}, 4 * sizeof(int));
    next->impatient += move.deed == KILL || move.manner != PATIENT;
    next->items += move.deed == CALL && (model->spec->calls[move.kind].flags & NEW_ITEM);
    world_copy(model, next->world, node->world);
    move_predict(model, next->world, move, next->items);
    return next;
}

static bool has_flag(const struct generator *generator, struct move move, int flags)
{
    return move.deed == CALL && (generator->model.spec->calls[move.kind].flags & flags);
}

/* Prints the scenes whose last act starts from `start` and begins with `act`, which led to `node`.
 */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than an act is long */
static void print_acts(struct generator *generator, const struct node *start,
                       const struct node *node, struct act *act)
{
    const struct repertoire *repertoire = generator->repertoire;
    struct move *moves = model_allocate(MOVES_MAX * sizeof *moves);
    int count = list_moves(generator, start, node, act, moves);

    for (int i = 0; i < count; i++) {
        if (has_flag(generator, moves[i], act->count == 0 ? OBSERVES | AT_REST : AT_REST))
            continue;
        struct node *next = follow(generator, node, moves[i]);

        act->moves[act->count++] = moves[i];
        if ((next->impatient > 0) == (repertoire->impatient > 0) &&
            next->impatient >= repertoire->fewest_impatient &&
            is_new(generator, likeness(generator, start, act)))
            print_scene(generator, start, act);
        if (act->count < repertoire->together && next->length < repertoire->length &&
            moves[i].deed != TIME && !has_flag(generator, moves[i], OBSERVES))
            print_acts(generator, start, next, act);
        act->count--;
        memory_free(next);
    }
    memory_free(moves);
}

static void add_successors(struct generator *generator, const struct node *node)
{
    const struct act none = {0};
    struct move moves[MOVES_MAX];
    int count = list_moves(generator, node, node, &none, moves);

    for (int i = 0; i < count; i++) {
        struct node *next = follow(generator, node, moves[i]);

        if (!has_flag(generator, moves[i], OBSERVES) &&
            is_new(generator, likeness(generator, next, &none)))
            generator->last = generator->last->next = next;
        else
            memory_free(next);
    }
}

static void print_short_scenes(const struct repertoire *repertoire, int size)
{
    const struct spec *spec = repertoire->subject->spec;
    struct generator *generator = model_allocate(sizeof *generator);
    struct node first = {0};

    generator->repertoire = repertoire;
    generator->kinds = kinds_named(spec, repertoire->calls);
    model_init(&generator->model, spec, size, repertoire->variant,
               spec->seated ? size : repertoire->threads);
    generator->model.keeps_places = true; /* the implementation may, whatever is asked of it */
    first.world = world_new(&generator->model);
    generator->last = &first;
    is_new(generator, likeness(generator, &first, &(struct act){0}));
    for (struct node *node = &first, *next; node; node = next) {
        print_acts(generator, node, node, &(struct act){0});
        if (node->length + 1 < repertoire->length && !spec->spins)
            add_successors(generator, node);
        next = node->next;
        memory_free(node == &first ? (void *)first.world : node);
    }
    memory_free(generator);
}

/* From `least` for the first of `count` steps, to `most` for the last. */
static int spread(int least, int most, int step, int count)
{
    return most <= least ? least : least + (most - least) * (step + 1) * (step + 1) / count / count;
}

static void print_walks(const struct repertoire *repertoire)
{
    int small = repertoire->walks / 2, large = repertoire->walks - small;

    for (int walk = 0; walk < repertoire->walks; walk++) {
        int size = repertoire->smallest + walk % (repertoire->small - repertoire->smallest + 1);
        int threads = repertoire->threads, calls = spread(SHORT_WALK, 4 * SHORT_WALK, walk, small);

        if (walk >= small) {
            if (repertoire->largest > repertoire->small)
                size = spread(repertoire->small + 1, repertoire->largest, walk - small, large);
            threads = spread(threads, repertoire->crowd, walk - small, large);
            calls = 2 * SHORT_WALK + 8 * (size > threads ? size : threads);
        }
        script_print_size(repertoire, size);
        cprintf(" walk=%d", walk + 1);
        if (!repertoire->subject->spec->seated)
            cprintf(" threads=%d", threads);
        cprintf(" calls=%d%s\n", calls,
                repertoire->subject->has_twin && walk < small && walk % 4 == 1 ? " objects=2" : "");
    }
}

/* The specification itself must let every thread through. */
bool rush_is_possible(const struct repertoire *repertoire, int size)
{
    const struct spec *spec = repertoire->subject->spec;
    int kind = call_that_takes(spec, kinds_named(spec, repertoire->calls)), through = 0;
    struct model model;

    if (!spec->seated || kind == NOBODY || spec->calls[kind].allowed || spec->calls[kind].needs ||
        repertoire->subject->cast)
        return false;
    model_init(&model, spec, size, repertoire->variant, size);
    struct world *world = world_new(&model);
    int drop = call_that_drops(spec, spec->calls[kind].takes);

    for (int who = 0; who < size; who++)
        move_predict(&model, world, (struct move){CALL, who, kind, PATIENT}, 1);
    for (int turn = 0; turn < size * size && through < size; turn++) {
        if (world->party[turn % size].holds && world->party[turn % size].phase == IDLE) {
            move_predict(&model, world, (struct move){CALL, turn % size, drop, PATIENT}, 1);
            through += !world->party[turn % size].holds;
        }
    }
    memory_free(world);
    return through == size;
}

/* At every size up to a dozen, and at the largest two, of which one is odd. */
static void print_rushes(const struct repertoire *repertoire)
{
    int largest = repertoire->largest > repertoire->small ? repertoire->largest : repertoire->small;

    for (int size = repertoire->smallest; size <= largest; size++) {
        if ((size <= RUSHES_IN_A_ROW || size >= largest - 1) &&
            rush_is_possible(repertoire, size)) {
            script_print_size(repertoire, size);
            cprintf(" rush\n");
        }
    }
}

static void check_repertoire(const struct repertoire *repertoire)
{
    const struct subject *subject = repertoire->subject;

    if (!subject->spec || !subject->create || !subject->call)
        SET_UP_FAULT("the subject needs a specification, a `create` and a `call`");
    for (const struct call_kind *call = subject->spec->calls; call->name; call++)
        if (!call->rule || !call->promise)
            SET_UP_FAULT("the call %s needs a rule and a promise", call->name);
    if (repertoire->length > LENGTH_MAX || repertoire->together > ACT_MAX ||
        (repertoire->forever && repertoire->threads > ACT_MAX))
        SET_UP_FAULT("a scene has at most %d moves, %d of them at once", LENGTH_MAX, ACT_MAX);
    if (repertoire->small < repertoire->smallest)
        SET_UP_FAULT(".small must be at least .smallest");
    if (subject->spec->seated ? repertoire->smallest < 1 : repertoire->threads < 1)
        SET_UP_FAULT("its scenes have no threads: set %s in SCENES",
                     subject->spec->seated ? ".smallest" : ".threads");
}

void scenes_print(const struct repertoire *repertoire)
{
    check_repertoire(repertoire);
    for (int size = repertoire->smallest; repertoire->length && size <= repertoire->small; size++)
        print_short_scenes(repertoire, size);
    print_walks(repertoire);
    if (repertoire->walks)
        print_rushes(repertoire);
    if (repertoire->forever)
        endless_print(repertoire);
}
