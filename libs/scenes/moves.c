#include <failure.h>
#include <scenes/moves.h>

bool call_fits(const struct spec *spec, int kind, int holds)
{
    const struct call_kind *call = &spec->calls[kind];
    int required = call->needs | call->drops;

    if (call->takes && holds >= (spec->nests ? call->takes : 1))
        return false;
    return (holds & required) == required;
}

bool call_is_allowed(const struct model *model, struct world *world, int who, int kind)
{
    const struct call_kind *call = &model->spec->calls[kind];

    if (!call->allowed)
        return true;
    struct turn turn = world_turn(model, world, who);
    turn.argument = call->argument;
    return call->allowed(&turn);
}

int call_that_takes(const struct spec *spec, uint32_t kinds)
{
    for (int kind = 0; kinds >> kind; kind++)
        if ((kinds >> kind & 1) && spec->calls[kind].takes)
            return kind;
    return NOBODY;
}

int call_that_drops(const struct spec *spec, int holds)
{
    for (int kind = 0; spec->calls[kind].name; kind++)
        if (spec->calls[kind].drops & holds)
            return kind;
    SET_UP_FAULT("no call of the %s drops what another takes", spec->name);
}

static bool has_move(const struct act *act, int who, bool is_call)
{
    for (int i = 0; i < act->count; i++)
        if (act->moves[i].who == who && (act->moves[i].deed == CALL) == is_call)
            return true;
    return false;
}

/* Of the threads that hold nothing, the first that was free as the act began and has no move in it
 * yet, so that it can race with all the rest; or else the first. */
static int newcomer(struct world *world, const struct menu *menu, const struct act *act)
{
    int found = NOBODY;

    for (int who = 0; who < menu->threads; who++) {
        if (world->party[who].phase != IDLE || world->party[who].holds || has_move(act, who, false))
            continue;
        if (!has_move(act, who, true) && (!menu->start || menu->start->party[who].phase == IDLE))
            return who;
        found = found == NOBODY ? who : found;
    }
    return found;
}

static int list_calls(const struct model *model, struct world *world, const struct menu *menu,
                      int who, struct move *moves, int count)
{
    int holds = world->party[who].holds;

    for (int kind = 0; menu->kinds >> kind && count + 3 <= MOVES_MAX; kind++) {
        const struct call_kind *call = &model->spec->calls[kind];
        bool is_anyones = !(call->takes | call->drops | call->needs);

        if (!(menu->kinds >> kind & 1) || (is_anyones && holds) ||
            !call_fits(model->spec, kind, holds) || !call_is_allowed(model, world, who, kind))
            continue;
        moves[count++] = (struct move){CALL, who, kind, PATIENT};
        if (menu->impatient && (call->flags & CAN_TRY))
            moves[count++] = (struct move){CALL, who, kind, TRY};
        if (menu->impatient && (call->flags & CAN_GIVE_UP))
            moves[count++] = (struct move){CALL, who, kind, TIMED};
    }
    return count;
}

static int earliest_timed(const struct model *model, const struct world *world)
{
    int found = NOBODY;

    for (int who = 0; who < model->threads; who++)
        if (world->party[who].phase == WAITING && world->party[who].manner == TIMED &&
            (found == NOBODY || world->party[who].place < world->party[found].place))
            found = who;
    return found;
}

int moves_list(const struct model *model, struct world *world, const struct menu *menu,
               const struct act *act, struct move *moves)
{
    int count = 0, fresh = newcomer(world, menu, act);

    for (int who = 0; who < model->threads; who++) {
        const struct party *party = &world->party[who];

        if (party->phase == IDLE && !has_move(act, who, false) &&
            (party->holds || model->spec->seated))
            count = list_calls(model, world, menu, who, moves, count);
    }
    if (fresh != NOBODY && !model->spec->seated)
        count = list_calls(model, world, menu, fresh, moves, count);
    for (int who = 0; who < model->threads && count + 3 <= MOVES_MAX; who++) {
        if (world->party[who].phase != WAITING || has_move(act, who, false))
            continue;
        if (menu->interrupts && world->party[who].manner == TIMED)
            moves[count++] = (struct move){.deed = INTERRUPT, .who = who};
        if (menu->kills)
            moves[count++] = (struct move){.deed = KILL, .who = who};
    }
    /* In a longer act there is no need: the explorer lets time pass at every step. */
    if (menu->interrupts && act->count == 0 && count < MOVES_MAX &&
        earliest_timed(model, world) != NOBODY)
        moves[count++] = (struct move){.deed = TIME, .who = earliest_timed(model, world)};
    return count;
}

void move_predict(const struct model *model, struct world *world, struct move move, int item)
{
    static const int errors[] = {
        [CALL] = -E_TIMEOUT, [INTERRUPT] = -E_INTR, [KILL] = -E_KILLED, [TIME] = -E_TIMEOUT};
    const struct call_kind *call = &model->spec->calls[move.kind];
    struct party *party = &world->party[move.who];

    if (move.deed == CALL) {
        party->phase = CALLED;
        party->kind = move.kind;
        party->manner = move.manner;
        party->argument = (int16_t)(call->flags & NEW_ITEM ? item : call->argument);
        world_ask(model, world, move.who, true);
    }
    if (party->phase == WAITING && (move.deed != CALL || move.manner == TRY))
        world_give_up(model, world, move.who, errors[move.deed]);
    while (party->phase == CALLED)
        world_ask(model, world, move.who, true);
    world_serve(model, world, true);
    for (int who = 0; who < model->threads; who++)
        if (world->party[who].phase == DONE)
            world->party[who] = (struct party){.holds = world->party[who].holds};
    if (move.deed == KILL && party->phase == IDLE)
        party->phase = GONE;
}

static int unfinished(const struct model *model, const struct world *world)
{
    int count = 2 * world->waiters;

    for (int who = 0; who < model->threads; who++)
        for (int holds = world->party[who].holds; holds; holds &= holds - 1)
            count++;
    return count;
}

/* Looks for `depth` calls after which less than `goal` is unfinished, and stores them in `way`. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than LOOK_AHEAD */
static bool find_way(const struct model *model, struct world *world, const struct menu *menu,
                     int depth, int goal, struct move *way)
{
    struct move moves[MOVES_MAX];
    uint32_t room[model->bytes / sizeof(uint32_t)];
    struct world *next = (struct world *)room;
    int count = moves_list(model, world, menu, &(struct act){0}, moves);
    bool found = false;

    for (int i = 0; i < count && !found; i++) {
        *way = moves[i];
        world_copy(model, next, world);
        move_predict(model, next, moves[i], 1);
        found = depth == 1 ? unfinished(model, next) < goal
                           : find_way(model, next, menu, depth - 1, goal, way + 1);
    }
    return found;
}

int moves_towards_end(const struct model *model, struct world *world, uint32_t kinds,
                      struct move *way)
{
    struct menu menu = {.kinds = kinds, .threads = model->threads};
    int goal = unfinished(model, world);

    for (int depth = 1; goal > 0 && depth <= LOOK_AHEAD; depth++)
        if (find_way(model, world, &menu, depth, goal, way))
            return depth;
    /* As at a large barrier, it may have to get worse before it gets better. */
    return goal > 0 && find_way(model, world, &menu, 1, INT32_MAX, way);
}
