/* A player parks until it has a move, so that a scene depends on none of the primitives that it may
 * be testing. The explorer does not watch this file, and switches threads only in the calls that it
 * makes, so the team needs no lock. */
#include <explore_hints.h>
#include <failure.h>
#include <memory.h>
#include <scenes/team.h>
#include <thread.h>

/* So many timed calls have a deadline that passed long ago. Only a walk has enough to get one. */
enum { EXPIRED_ONE_IN = 4 };

bool team_tells;

static int number_of(const struct player *player)
{
    return player - player->team->players;
}

int player_call(const struct player *player, const struct request *request)
{
    const struct subject *subject = player->team->subject;

    if (team_tells)
        script_tell(subject->spec, request, "calls");
    int result = subject->call(request);
    if (team_tells)
        script_tell(subject->spec, request, "returns from");
    return result;
}

/* Makes a call, which is the act's move number `move` if it is timed. */
static void perform(struct player *player, const struct request *request, enum manner manner,
                    int move)
{
    struct team *team = player->team;
    struct story_event event = {.happening = CALLS,
                                .value = request->argument,
                                .who = request->who,
                                .kind = request->kind,
                                .manner = manner,
                                .move = move};

    if (manner == TRY)
        event.due = DUE_TIME;
    if (manner == TIMED)
        player->deadline = request->timeout.deadline;
    event.due |= manner == TIMED ? player->due : player->due & DUE_KILL;
    player->is_busy = true;
    judge_record(&team->judge, event);
    explore_progress();
    event.value = player_call(player, request);
    explore_progress();
    event.happening = RETURNS;
    judge_record(&team->judge, event);
    player->is_busy = false;
    player->deadline = 0;
    player->holds =
        holds_after(&team->subject->spec->calls[request->kind], player->holds, event.value);
    player->interrupts -= event.value == -E_INTR;
}

struct request player_request(const struct player *player, int kind)
{
    return (struct request){kind, number_of(player),
                            player->team->subject->spec->calls[kind].argument, player->team->object,
                            FOREVER};
}

static void leave(struct player *player)
{
    while (player->holds) {
        struct request request =
            player_request(player, call_that_drops(player->team->subject->spec, player->holds));

        perform(player, &request, PATIENT, 0);
    }
}

static void make_move(struct player *player, int number)
{
    struct team *team = player->team;
    struct move move = team->act.moves[number];

    if (player == &team->interrupter && (move.deed == INTERRUPT || move.deed == KILL)) {
        (move.deed == KILL ? thread_kill : thread_interrupt)(team->players[move.who].id);
        judge_record(&team->judge, (struct story_event){
                                       .happening = move.deed == KILL ? IS_KILLED : IS_INTERRUPTED,
                                       .who = move.who});
    } else if (move.deed == CALL && player == &team->players[move.who] &&
               call_fits(team->subject->spec, move.kind, player->holds)) {
        struct request request = team->requests[number]; /* the call may outlast the act */

        perform(player, &request, move.manner, number);
    }
}

static int play(void *argument)
{
    struct player *player = argument;
    struct team *team = player->team;

    while (!team->is_over) {
        while (player->next < team->act.count)
            make_move(player, player->next++);
        if (team->all_leave || player->is_killed)
            leave(player);
        if (player->is_killed)
            break;
        thread_park(FOREVER);
    }
    return 0;
}

void player_start(struct team *team, struct player *player, int (*body)(void *))
{
    char name[NAME_LENGTH];

    player->team = team;
    player->id = thread_create(body, player);
    if (player->id < 0)
        fail(FAILURE_ASSERTION, "cannot start a thread: %s", error_text(player->id));
    thread_set_name(player->id, player == &team->interrupter
                                    ? "interrupter"
                                    : story_name(team->subject->spec, number_of(player), name));
}

static void set_going(struct team *team, struct player *player)
{
    if (player->next == 0)
        return;
    player->next = 0;
    if (!player->id)
        player_start(team, player, play);
    else if (!player->is_busy)
        thread_unpark(player->id);
}

struct team *team_open(const struct repertoire *repertoire, int size, int threads, int object)
{
    const struct subject *subject = repertoire->subject;
    struct team *team = model_allocate(sizeof *team + threads * sizeof(struct player));
    struct model model;

    explore_branch(false);
    team->repertoire = repertoire;
    team->subject = subject;
    team->object = object;
    team->interrupter.next = ACT_MAX;
    model_init(&model, subject->spec, size, repertoire->variant, threads);
    judge_init(&team->judge, &model);
    if (object == 0)
        subject->create(size, repertoire->variant);
    for (int who = 0; who < threads; who++) {
        team->players[who].next = ACT_MAX;
        if (subject->cast) {
            player_start(team, &team->players[who], play);
            subject->cast(who, team->players[who].id);
        }
    }
    return team;
}

/* Choosing the moves of an act. What the generator foresaw need not be what has happened. */

static int calls_by(const struct act *act, int who)
{
    int count = 0;

    for (int i = 0; i < act->count; i++)
        count += act->moves[i].deed == CALL && act->moves[i].who == who;
    return count;
}

static bool can_call(struct team *team, struct move move)
{
    const struct call_kind *calls = team->subject->spec->calls;

    for (int i = 0; i < team->act.count; i++) {
        const struct move *other = &team->act.moves[i];

        if ((calls[other->kind].flags | calls[move.kind].flags) & AT_REST)
            return false;
        if (other->deed == CALL ? calls[other->kind].flags & calls[move.kind].flags & ALONE
                                : other->deed != TIME && other->who == move.who)
            return false;
    }
    for (int i = 0; calls[move.kind].allowed && i < team->judge.possible.count; i++)
        if (!call_is_allowed(&team->judge.model, judge_world(&team->judge, i), move.who, move.kind))
            return false;
    return true;
}

static bool can_make(struct team *team, struct move move)
{
    const struct player *player = &team->players[move.who];

    if (move.deed == TIME)
        return true;
    if (player->is_killed)
        return false;
    if (move.deed == CALL)
        return can_call(team, move);
    /* It must be clear which call an interruption or a kill is meant for. */
    return player->is_busy + calls_by(&team->act, move.who) == 1;
}

static struct request request_for(struct team *team, struct move move)
{
    const struct call_kind *call = &team->subject->spec->calls[move.kind];
    struct request request = {move.kind, move.who, call->argument, team->object, FOREVER};

    if (call->flags & NEW_ITEM)
        request.argument = ++team->items;
    if (move.manner == TRY)
        request.timeout = NO_WAIT;
    if (move.manner == TIMED) { /* each deadline is later than the last, so they pass one by one */
        team->last_deadline = (team->last_deadline ? team->last_deadline : time_now()) + SECOND;
        request.timeout = timeout_interruptible(timeout_at(team->last_deadline));
        if (++team->timed_calls % EXPIRED_ONE_IN == 0)
            request.timeout.deadline = 1;
    }
    return request;
}

static void add_move(struct team *team, struct move move)
{
    struct player *player = &team->players[move.who];

    if (move.deed == CALL) {
        team->requests[team->act.count] = request_for(team, move);
        team->all_leave |= team->subject->spec->spins && move.manner == PATIENT &&
                           team->subject->spec->calls[move.kind].takes;
    } else if (move.deed != TIME) {
        int due = move.deed == KILL ? DUE_KILL : DUE_INTERRUPT;

        player->due |= due;
        player->interrupts += move.deed == INTERRUPT;
        player->is_killed = move.deed == KILL;
        if (player->is_busy)
            judge_entitle(&team->judge, move.who, due);
    }
    team->act.moves[team->act.count++] = move;
}

/* Playing it. */

static void let_time_pass(struct team *team)
{
    struct player *first = NULL;
    nanos_t now = time_now();

    for (struct player *player = team->players; player < team->players + team->judge.model.threads;
         player++)
        if (player->deadline > now && (!first || player->deadline < first->deadline))
            first = player;
    if (first) {
        judge_record(&team->judge,
                     (struct story_event){.happening = TIME_PASSES, .who = number_of(first)});
        thread_sleep(timeout_at(first->deadline));
    }
}

/* Tells the judge whose deadlines have passed, whether before the act or during it. */
static void note_deadlines(struct team *team)
{
    struct judge *judge = &team->judge;
    nanos_t now = time_now();

    for (int who = 0; who < judge->model.threads; who++)
        if (team->players[who].old_deadline && team->players[who].old_deadline <= now)
            judge_entitle(judge, who, DUE_TIME);
    for (int number = judge->judged; number < judge->events; number++) {
        struct story_event *event = judge_event(judge, number);

        if (event->happening == CALLS && event->manner == TIMED &&
            team->requests[event->move].timeout.deadline <= now)
            event->due |= DUE_TIME;
    }
}

static void refuse_polling(struct team *team)
{
    char name[NAME_LENGTH];

    for (int who = 0; who < team->judge.model.threads; who++) {
        const struct player *player = &team->players[who];

        if (player->is_busy && !player->deadline && team->repertoire->polls(player->id))
            story_fail(&team->judge, team->judge.events - 1,
                       "%s waits by polling, or loops for ever. Whoever waits must sleep until "
                       "another thread wakes it",
                       story_name(team->subject->spec, who, name));
    }
}

static void end_act(struct team *team)
{
    team->act.count = 0;
    team->all_leave = false;
    team->interrupter.next = ACT_MAX;
    for (int who = 0; who < team->judge.model.threads; who++) {
        struct player *player = &team->players[who];

        player->next = ACT_MAX;
        player->old_deadline = player->deadline;
        player->due = (player->due & DUE_KILL) | (player->interrupts > 0 ? DUE_OLD_INTERRUPT : 0);
    }
}

void team_play(struct team *team, const struct act *act, bool searched)
{
    const struct call_kind *calls = team->subject->spec->calls;

    for (int i = 0; i < act->count; i++)
        if (can_make(team, act->moves[i]))
            add_move(team, act->moves[i]);
    if (team->act.count == 0)
        return;
    for (int i = 0; i < team->act.count; i++) {
        struct move move = team->act.moves[i];

        if (move.deed == TIME)
            let_time_pass(team);
        else
            set_going(team, move.deed == CALL ? &team->players[move.who] : &team->interrupter);
    }
    for (int who = 0; team->all_leave && who < team->judge.model.threads; who++)
        if (team->players[who].holds)
            set_going(team, &team->players[who]);
    explore_branch(searched && !(calls[team->act.moves[0].kind].flags & AT_REST));
    thread_settle();
    explore_branch(false);
    if (team->last_deadline)
        note_deadlines(team);
    if (team->repertoire->polls && !team->subject->spec->spins)
        refuse_polling(team);
    judge_act(&team->judge);
    end_act(team);
}

void team_copy_world(struct team *team, struct world *world)
{
    world_copy(&team->judge.model, world, judge_world(&team->judge, 0));
    for (int who = 0; who < team->judge.model.threads; who++)
        if (team->players[who].is_killed && world->party[who].phase == IDLE)
            world->party[who].phase = GONE;
}

static void end_player(const struct player *player)
{
    if (player->id) {
        thread_unpark(player->id);
        thread_join(player->id, NULL);
    }
}

void team_close(struct team *team)
{
    team->is_over = true;
    end_player(&team->interrupter);
    for (int who = 0; who < team->judge.model.threads; who++)
        end_player(&team->players[who]);
    if (team->object == 0 && team->subject->destroy)
        team->subject->destroy();
    judge_free(&team->judge);
    memory_free(team);
}
