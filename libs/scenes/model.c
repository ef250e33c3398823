#include <explore_hints.h>
#include <failure.h>
#include <memory.h>
#include <scenes/model.h>

void model_init(struct model *model, const struct spec *spec, int size, int variant, int threads)
{
    *model = (struct model){
        .spec = spec,
        .size = size,
        .variant = variant,
        .threads = threads,
        .keeps_places = spec->order != ANY_ORDER,
        .bytes = sizeof(struct world) + threads * sizeof(struct party) +
                 ROUND_UP(spec->state_size, sizeof(uint32_t)),
    };
}

void *model_allocate(size_t size)
{
    void *memory = memory_alloc(size);

    if (!memory)
        fail(FAILURE_ASSERTION, "not enough memory to follow the specification");
    return memory;
}

struct world *world_new(const struct model *model)
{
    struct world *world = model_allocate(model->bytes);
    struct turn turn = world_turn(model, world, 0);

    if (model->spec->start)
        model->spec->start(&turn);
    return world;
}

void world_copy(const struct model *model, struct world *to, const struct world *from)
{
    memcpy(to, from, model->bytes);
}

bool worlds_are_equal(const struct model *model, const struct world *a, const struct world *b)
{
    for (size_t i = 0; i < model->bytes / sizeof(uint32_t); i++)
        if (((const uint32_t *)a)[i] != ((const uint32_t *)b)[i])
            return false;
    return true;
}

uint32_t words_hash(uint32_t hash, const void *words, size_t bytes)
{
    for (size_t i = 0; i < bytes / sizeof(uint32_t); i++) {
        hash = (hash + 1 + ((const uint32_t *)words)[i]) * 0x9e3779b1;
        hash ^= hash >> 15;
    }
    return hash;
}

void *world_state(const struct model *model, struct world *world)
{
    return &world->party[model->threads];
}

struct turn world_turn(const struct model *model, struct world *world, int who)
{
    const struct party *party = &world->party[who];

    return (struct turn){
        .state = world_state(model, world),
        .size = model->size,
        .variant = model->variant,
        .threads = model->threads,
        .who = who,
        .argument = party->argument,
        .line = party->phase == WAITING ? party->line : NOBODY,
        .excuse = party->excuse,
        .chosen = party->chosen,
        .is_late = party->due & DUE_TIME,
        .model = model,
        .world = world,
    };
}

static void leave_line(struct world *world, int who)
{
    struct party *party = &world->party[who];

    if (party->phase != WAITING)
        return;
    party->phase = CALLED;
    for (int i = 0, left = --world->waiters; left > 0; i++) {
        if (world->party[i].phase == WAITING) {
            world->party[i].place -= world->party[i].place > party->place;
            left--;
        }
    }
    party->line = party->place = party->asleep = 0;
}

void world_requeue(const struct model *model, struct world *world, int who, int line)
{
    struct party *party = &world->party[who];

    leave_line(world, who);
    party->phase = WAITING;
    party->line = line;
    party->place = model->keeps_places ? world->waiters : 0;
    party->holds &= ~model->spec->calls[party->kind].needs;
    world->waiters++;
}

void world_start_again(struct world *world, int who)
{
    leave_line(world, who);
}

int holds_after(const struct call_kind *kind, int holds, int result)
{
    holds = result == -E_KILLED ? holds & ~kind->needs : holds | kind->needs;
    return (result >= 0 ? holds | kind->takes : holds) & ~kind->drops;
}

void world_finish(const struct model *model, struct world *world, int who, int result)
{
    struct party *party = &world->party[who];

    leave_line(world, who);
    *party = (struct party){
        .phase = DONE,
        .kind = party->kind,
        .result = result,
        .holds = holds_after(&model->spec->calls[party->kind], party->holds, result),
    };
}

void world_give_up(const struct model *model, struct world *world, int who, int error)
{
    struct party *party = &world->party[who];

    if (model->spec->calls[party->kind].flags & COMES_BACK) {
        leave_line(world, who);
        party->excuse = (int8_t)error;
        party->manner = PATIENT;
    } else {
        world_finish(model, world, who, error);
    }
}

struct turn world_ask(const struct model *model, struct world *world, int who, bool lingers)
{
    const struct call_kind *kind = &model->spec->calls[world->party[who].kind];
    struct turn turn = world_turn(model, world, who);

    turn.lingers = lingers;
    explore_progress(); /* should a rule be watched after all, this is no spin loop */
    int result = kind->rule(&turn);
    if (result == GOES_ON)
        return turn;
    if (result != WAITS)
        world_finish(model, world, who, result);
    else if (world->party[who].phase == CALLED)
        world_requeue(model, world, who, kind->line);
    return turn;
}

/* Asks each waiter in turn, until one goes. */
static bool serve_one(const struct model *model, struct world *world, bool lingers)
{
    uint8_t queue[THREADS_MAX] = {0};
    int count = 0;

    for (int who = 0; count < world->waiters; who++) {
        if (world->party[who].phase == WAITING) {
            queue[model->keeps_places ? world->party[who].place : count] = who;
            count++;
        }
    }
    for (int i = 0; i < count; i++) {
        world_ask(model, world, queue[i], lingers);
        if (world->party[queue[i]].phase != WAITING)
            return true;
    }
    return false;
}

void world_serve(const struct model *model, struct world *world, bool lingers)
{
    while (world->waiters > 0 && serve_one(model, world, lingers))
        continue;
}
