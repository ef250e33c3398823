/* Players wait for their cues parked, so that a scene depends on none of the primitives that it may
 * be testing. The explorer does not watch this file, and switches threads only in the calls that it
 * makes, so the troupe needs no lock. */
#include <explore_hints.h>
#include <failure.h>
#include <linearize/troupe.h>
#include <memory.h>
#include <thread.h>

/* So many timed calls have a deadline that passed long ago. Only a walk has enough to get one. */
enum { EXPIRED_ONE_IN = 4 };

static int number_of(const struct player *player)
{
    return player - player->troupe->players;
}

/* Makes a call, which is the act's move number `move` if it is timed. */
static void perform(struct player *player, const struct request *request, enum manner manner,
                    int move)
{
    struct troupe *troupe = player->troupe;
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
    judge_record(&troupe->judge, event);
    explore_progress();
    event.value = troupe->subject->call(request);
    explore_progress();
    event.happening = RETURNS;
    judge_record(&troupe->judge, event);
    player->is_busy = false;
    player->deadline = 0;
    player->holds =
        holds_after(&troupe->subject->spec->calls[request->kind], player->holds, event.value);
    player->interrupts -= event.value == -E_INTR;
}

static struct request plain_request(const struct player *player, int kind)
{
    return (struct request){kind, number_of(player),
                            player->troupe->subject->spec->calls[kind].argument,
                            player->troupe->object, FOREVER};
}

static void leave(struct player *player)
{
    while (player->holds) {
        struct request request =
            plain_request(player, call_that_drops(player->troupe->subject->spec, player->holds));

        perform(player, &request, PATIENT, 0);
    }
}

static void make_move(struct player *player, int number)
{
    struct troupe *troupe = player->troupe;
    struct move move = troupe->act.moves[number];

    if (player == &troupe->stagehand && (move.deed == INTERRUPT || move.deed == KILL)) {
        (move.deed == KILL ? thread_kill : thread_interrupt)(troupe->players[move.who].id);
        judge_record(
            &troupe->judge,
            (struct story_event){.happening = move.deed == KILL ? IS_KILLED : IS_INTERRUPTED,
                                 .who = move.who});
    } else if (move.deed == CALL && player == &troupe->players[move.who] &&
               call_fits(troupe->subject->spec, move.kind, player->holds)) {
        struct request request = troupe->requests[number]; /* the call may outlast the act */

        perform(player, &request, move.manner, number);
    }
}

static int play(void *argument)
{
    struct player *player = argument;
    struct troupe *troupe = player->troupe;

    while (!troupe->is_over) {
        while (player->next < troupe->act.count)
            make_move(player, player->next++);
        if (troupe->all_leave || player->is_killed)
            leave(player);
        if (player->is_killed)
            break;
        thread_park(FOREVER);
    }
    return 0;
}

static int play_for_ever(void *argument)
{
    const struct player *player = argument;
    const struct subject *subject = player->troupe->subject;
    int kind = player->troupe->act.moves[player->next].kind;
    struct request in = plain_request(player, kind);
    struct request out =
        plain_request(player, call_that_drops(subject->spec, subject->spec->calls[kind].takes));

    for (;;) {
        subject->call(&in);
        subject->call(&out);
    }
    return 0;
}

static void start(struct troupe *troupe, struct player *player, int (*body)(void *))
{
    char name[NAME_LENGTH];

    player->troupe = troupe;
    player->id = thread_create(body, player);
    if (player->id < 0)
        fail(FAILURE_ASSERTION, "cannot start a thread: %s", error_text(player->id));
    thread_set_name(player->id, player == &troupe->stagehand
                                    ? "stagehand"
                                    : story_name(troupe->subject->spec, number_of(player), name));
}

static void cue(struct troupe *troupe, struct player *player)
{
    if (player->next == 0)
        return;
    player->next = 0;
    if (!player->id)
        start(troupe, player, play);
    else if (!player->is_busy)
        thread_unpark(player->id);
}

struct troupe *troupe_open(const struct repertoire *repertoire, int size, int threads, int object)
{
    const struct subject *subject = repertoire->subject;
    struct troupe *troupe = model_allocate(sizeof *troupe + threads * sizeof(struct player));
    struct model model;

    explore_branch(false);
    troupe->repertoire = repertoire;
    troupe->subject = subject;
    troupe->object = object;
    troupe->stagehand.next = ACT_MAX;
    model_init(&model, subject->spec, size, repertoire->variant, threads);
    judge_init(&troupe->judge, &model);
    if (object == 0)
        subject->create(size, repertoire->variant);
    for (int who = 0; who < threads; who++) {
        troupe->players[who].next = ACT_MAX;
        if (subject->cast) {
            start(troupe, &troupe->players[who], play);
            subject->cast(who, troupe->players[who].id);
        }
    }
    return troupe;
}

/* Choosing the moves of an act. What the generator foresaw need not be what has happened. */

static int calls_by(const struct act *act, int who)
{
    int count = 0;

    for (int i = 0; i < act->count; i++)
        count += act->moves[i].deed == CALL && act->moves[i].who == who;
    return count;
}

static bool can_call(struct troupe *troupe, struct move move)
{
    const struct call_kind *calls = troupe->subject->spec->calls;

    for (int i = 0; i < troupe->act.count; i++) {
        const struct move *other = &troupe->act.moves[i];

        if ((calls[other->kind].flags | calls[move.kind].flags) & AT_REST)
            return false;
        if (other->deed == CALL ? calls[other->kind].flags & calls[move.kind].flags & ALONE
                                : other->deed != TIME && other->who == move.who)
            return false;
    }
    for (int i = 0; calls[move.kind].allowed && i < troupe->judge.possible.count; i++)
        if (!call_is_allowed(&troupe->judge.model, judge_world(&troupe->judge, i), move.who,
                             move.kind))
            return false;
    return true;
}

static bool can_make(struct troupe *troupe, struct move move)
{
    const struct player *player = &troupe->players[move.who];

    if (move.deed == TIME)
        return true;
    if (player->is_killed)
        return false;
    if (move.deed == CALL)
        return can_call(troupe, move);
    /* It must be clear which call an interruption or a kill is meant for. */
    return player->is_busy + calls_by(&troupe->act, move.who) == 1;
}

static struct request request_for(struct troupe *troupe, struct move move)
{
    const struct call_kind *call = &troupe->subject->spec->calls[move.kind];
    struct request request = {move.kind, move.who, call->argument, troupe->object, FOREVER};

    if (call->flags & NEW_ITEM)
        request.argument = ++troupe->items;
    if (move.manner == TRY)
        request.timeout = NO_WAIT;
    if (move.manner == TIMED) { /* each deadline is later than the last, so they pass one by one */
        troupe->last_deadline =
            (troupe->last_deadline ? troupe->last_deadline : time_now()) + SECOND;
        request.timeout = timeout_interruptible(timeout_at(troupe->last_deadline));
        if (++troupe->timed_calls % EXPIRED_ONE_IN == 0)
            request.timeout.deadline = 1;
    }
    return request;
}

static void add_move(struct troupe *troupe, struct move move)
{
    struct player *player = &troupe->players[move.who];

    if (move.deed == CALL) {
        troupe->requests[troupe->act.count] = request_for(troupe, move);
        troupe->all_leave |= troupe->subject->spec->spins && move.manner == PATIENT &&
                             troupe->subject->spec->calls[move.kind].takes;
    } else if (move.deed != TIME) {
        int due = move.deed == KILL ? DUE_KILL : DUE_INTERRUPT;

        player->due |= due;
        player->interrupts += move.deed == INTERRUPT;
        player->is_killed = move.deed == KILL;
        if (player->is_busy)
            judge_entitle(&troupe->judge, move.who, due);
    }
    troupe->act.moves[troupe->act.count++] = move;
}

/* Playing it. */

static void let_time_pass(struct troupe *troupe)
{
    struct player *first = NULL;
    nanos_t now = time_now();

    for (struct player *player = troupe->players;
         player < troupe->players + troupe->judge.model.threads; player++)
        if (player->deadline > now && (!first || player->deadline < first->deadline))
            first = player;
    if (first) {
        judge_record(&troupe->judge,
                     (struct story_event){.happening = TIME_PASSES, .who = number_of(first)});
        thread_sleep(timeout_at(first->deadline));
    }
}

/* Tells the judge whose deadlines have passed, whether before the act or during it. */
static void note_deadlines(struct troupe *troupe)
{
    struct judge *judge = &troupe->judge;
    nanos_t now = time_now();

    for (int who = 0; who < judge->model.threads; who++)
        if (troupe->players[who].old_deadline && troupe->players[who].old_deadline <= now)
            judge_entitle(judge, who, DUE_TIME);
    for (int number = judge->judged; number < judge->events; number++) {
        struct story_event *event = judge_event(judge, number);

        if (event->happening == CALLS && event->manner == TIMED &&
            troupe->requests[event->move].timeout.deadline <= now)
            event->due |= DUE_TIME;
    }
}

static void refuse_polling(struct troupe *troupe)
{
    char name[NAME_LENGTH];

    for (int who = 0; who < troupe->judge.model.threads; who++) {
        const struct player *player = &troupe->players[who];

        if (player->is_busy && !player->deadline && troupe->repertoire->polls(player->id))
            story_fail(&troupe->judge, troupe->judge.events - 1,
                       "%s waits by polling, or loops for ever. Whoever waits must sleep until "
                       "another thread wakes it",
                       story_name(troupe->subject->spec, who, name));
    }
}

static void end_act(struct troupe *troupe)
{
    troupe->act.count = 0;
    troupe->all_leave = false;
    troupe->stagehand.next = ACT_MAX;
    for (int who = 0; who < troupe->judge.model.threads; who++) {
        struct player *player = &troupe->players[who];

        player->next = ACT_MAX;
        player->old_deadline = player->deadline;
        player->due = (player->due & DUE_KILL) | (player->interrupts > 0 ? DUE_OLD_INTERRUPT : 0);
    }
}

void troupe_play(struct troupe *troupe, const struct act *act, bool searched)
{
    const struct call_kind *calls = troupe->subject->spec->calls;

    for (int i = 0; i < act->count; i++)
        if (can_make(troupe, act->moves[i]))
            add_move(troupe, act->moves[i]);
    if (troupe->act.count == 0)
        return;
    for (int i = 0; i < troupe->act.count; i++) {
        struct move move = troupe->act.moves[i];

        if (move.deed == TIME)
            let_time_pass(troupe);
        else
            cue(troupe, move.deed == CALL ? &troupe->players[move.who] : &troupe->stagehand);
    }
    for (int who = 0; troupe->all_leave && who < troupe->judge.model.threads; who++)
        if (troupe->players[who].holds)
            cue(troupe, &troupe->players[who]);
    explore_branch(searched && !(calls[troupe->act.moves[0].kind].flags & AT_REST));
    thread_settle();
    explore_branch(false);
    if (troupe->last_deadline)
        note_deadlines(troupe);
    if (troupe->repertoire->polls && !troupe->subject->spec->spins)
        refuse_polling(troupe);
    judge_act(&troupe->judge);
    end_act(troupe);
}

void troupe_play_for_ever(struct troupe *troupe, const struct act *act)
{
    troupe->act = *act;
    for (int i = 0; i < act->count; i++) {
        struct player *player = &troupe->players[act->moves[i].who];

        if (act->moves[i].deed != CALL || player->id)
            fail(FAILURE_MISUSE, "a scene that goes on for ever gives each thread one call");
        player->next = i;
        start(troupe, player, play_for_ever);
    }
    explore_branch(true);
    thread_exit(0);
}

void troupe_imagine(struct troupe *troupe, struct world *world)
{
    world_copy(&troupe->judge.model, world, judge_world(&troupe->judge, 0));
    for (int who = 0; who < troupe->judge.model.threads; who++)
        if (troupe->players[who].is_killed && world->party[who].phase == IDLE)
            world->party[who].phase = GONE;
}

static void dismiss(const struct player *player)
{
    if (player->id) {
        thread_unpark(player->id);
        thread_join(player->id, NULL);
    }
}

void troupe_close(struct troupe *troupe)
{
    troupe->is_over = true;
    dismiss(&troupe->stagehand);
    for (int who = 0; who < troupe->judge.model.threads; who++)
        dismiss(&troupe->players[who]);
    if (troupe->object == 0 && troupe->subject->destroy)
        troupe->subject->destroy();
    judge_free(&troupe->judge);
    memory_free(troupe);
}
