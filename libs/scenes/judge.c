/* The judge keeps every world that could explain the story. The instants at which calls arrive, go
 * and give up cannot be seen, so before each return it tries all the ways in which they could have
 * fallen, and keeps those that give that result. When none is left, the story breaks a rule. */
#include <memory.h>
#include <scenes/judge.h>

enum { FIRST_ROOM = 8, NEVER = INT32_MAX, RESULT_LENGTH = 64 };

static struct world *world_at(const struct judge *judge, const struct world_set *set, int number)
{
    return (struct world *)(set->worlds + number * judge->model.bytes);
}

static void *enlarge(void *old, size_t used, size_t size)
{
    void *larger = memcpy(model_allocate(size), old, used);

    memory_free(old);
    return larger;
}

static void add(struct judge *judge, struct world_set *set, const struct world *world)
{
    size_t bytes = judge->model.bytes;
    uint32_t hash = words_hash(0, world, bytes);

    for (int i = 0; i < set->count; i++)
        if (set->hashes[i] == hash &&
            worlds_are_equal(&judge->model, world_at(judge, set, i), world))
            return;
    if (set->count == set->room) {
        set->room = set->room ? 4 * set->room : FIRST_ROOM;
        set->worlds = enlarge(set->worlds, set->count * bytes, set->room * bytes);
        set->hashes = enlarge(set->hashes, set->count * sizeof hash, set->room * sizeof hash);
    }
    set->hashes[set->count] = hash;
    world_copy(&judge->model, world_at(judge, set, set->count++), world);
}

void judge_init(struct judge *judge, const struct model *model)
{
    judge->model = *model;
    judge->scratch = world_new(model);
    judge->origin = world_new(model);
    add(judge, &judge->possible, judge->origin);
}

void judge_free(struct judge *judge)
{
    void *all[] = {judge->possible.worlds, judge->possible.hashes, judge->reached.worlds,
                   judge->reached.hashes,  judge->scratch,         judge->origin};

    for (size_t i = 0; i < ARRAY_SIZE(all); i++)
        memory_free(all[i]);
}

void judge_record(struct judge *judge, struct story_event event)
{
    *judge_event(judge, judge->events++) = event;
}

void judge_entitle(struct judge *judge, int who, int due)
{
    for (int i = 0; i < judge->possible.count; i++)
        judge_world(judge, i)->party[who].due |= due;
}

/* The steps that cannot be seen. Each starts from a copy of judge->origin. */

static struct world *branch(struct judge *judge)
{
    world_copy(&judge->model, judge->scratch, judge->origin);
    return judge->scratch;
}

static void reach(struct judge *judge)
{
    if (judge->model.spec->hands_over)
        world_serve(&judge->model, judge->scratch, true);
    add(judge, &judge->reached, judge->scratch);
}

static void try_arriving(struct judge *judge, int who)
{
    bool had_a_choice = world_ask(&judge->model, branch(judge), who, true).had_a_choice;

    reach(judge);
    if (had_a_choice) {
        world_ask(&judge->model, branch(judge), who, false);
        reach(judge);
    }
}

static bool try_going(struct judge *judge, int who)
{
    world_ask(&judge->model, branch(judge), who, false);
    bool went = judge->scratch->party[who].phase != WAITING;
    if (went)
        reach(judge);
    return went;
}

static bool must_go(struct judge *judge, int who)
{
    world_ask(&judge->model, branch(judge), who, true);
    return judge->scratch->party[who].phase != WAITING;
}

static int entitlement(const struct party *party)
{
    return party->manner == PATIENT ? party->due & DUE_KILL : party->due;
}

static void give_up(struct judge *judge, int who, int error)
{
    world_give_up(&judge->model, branch(judge), who, error);
    reach(judge);
}

static void try_giving_up(struct judge *judge, int who)
{
    const struct party *party = &judge->origin->party[who];
    int due = entitlement(party);

    if ((due & DUE_TIME) && !must_go(judge, who))
        give_up(judge, who, -E_TIMEOUT);
    if (due & (DUE_INTERRUPT | DUE_OLD_INTERRUPT))
        give_up(judge, who, -E_INTR);
    if (due & DUE_KILL)
        give_up(judge, who, -E_KILLED);
    if (due && party->manner != TRY && !judge->model.spec->calls[party->kind].needs) {
        world_start_again(branch(judge), who); /* it may take one last look, as a newcomer */
        reach(judge);
    }
}

/* The calls in progress that will return in this act, in that order. */
struct future {
    int count;
    const struct story_event *returns[THREADS_MAX];
};

static void foresee(struct judge *judge, struct future *future)
{
    uint64_t seen = 0;

    future->count = 0;
    for (int number = judge->judged; number < judge->events; number++) {
        const struct story_event *event = judge_event(judge, number);

        if (event->happening > RETURNS || (seen >> event->who & 1))
            continue;
        seen |= 1ULL << event->who;
        if (event->happening == RETURNS)
            future->returns[future->count++] = event;
    }
}

static bool are_alike(const struct judge *judge, const struct story_event *a,
                      const struct story_event *b)
{
    const struct party *first = &judge->origin->party[a->who];
    const struct party *second = &judge->origin->party[b->who];

    return !judge->model.spec->seated && a->kind == b->kind && a->value == b->value &&
           first->line == second->line && first->argument == second->argument;
}

/* A waiter that does not return has not gone. Of waiters that are alike, the first to return may as
 * well be the first to go: otherwise a crowd that is let go at once would go in every order. */
static void try_each_going(struct judge *judge, const struct future *future)
{
    const struct story_event *gone = NULL;

    for (int i = 0; i < future->count; i++) {
        const struct story_event *event = future->returns[i];

        if (judge->origin->party[event->who].phase == WAITING &&
            !(gone && are_alike(judge, gone, event)) && try_going(judge, event->who))
            gone = event;
    }
}

static void try_every_step(struct judge *judge, const struct future *future)
{
    try_each_going(judge, future);
    for (int who = 0; who < judge->model.threads; who++) {
        const struct party *party = &judge->origin->party[who];

        if (party->phase == CALLED)
            try_arriving(judge, who);
        if (party->phase == WAITING && party->due)
            try_giving_up(judge, who);
        if (party->phase == WAITING && judge->model.spec->order == BY_SLEEP && !party->asleep) {
            world_requeue(&judge->model, branch(judge), who, party->line);
            reach(judge);
        }
    }
}

/* Moves the possible worlds to `reached`, with all that can follow from them unseen. Once the call
 * of `returner` has taken effect, the other steps can as well be taken later. */
static void reach_all(struct judge *judge, int returner)
{
    struct future future;

    foresee(judge, &future);
    judge->reached.count = 0;
    for (int i = 0; i < judge->possible.count; i++)
        add(judge, &judge->reached, judge_world(judge, i));
    judge->possible.count = 0;
    for (int i = 0; i < judge->reached.count; i++) {
        const struct world *world = world_at(judge, &judge->reached, i);

        if (returner == NOBODY || world->party[returner].phase != DONE) {
            world_copy(&judge->model, judge->origin, world);
            try_every_step(judge, &future);
        }
    }
}

/* The complaints. Each is made from the world, among those reached, that comes nearest. */

static bool is_giving_up(int result)
{
    return result == -E_TIMEOUT || result == -E_INTR || result == -E_KILLED;
}

static NORETURN void complain_of_return(struct judge *judge, const struct story_event *event)
{
    const struct call_kind *kind = &judge->model.spec->calls[event->kind];
    char name[NAME_LENGTH], got[RESULT_LENGTH], wanted[RESULT_LENGTH];
    const char *first = NULL, *last = NULL; /* of the reasons that it had to wait */
    int result = WAITS;

    for (int i = 0; i < judge->reached.count; i++) {
        struct world *world = world_at(judge, &judge->reached, i);
        const struct party *party = &world->party[event->who];

        if (party->phase == DONE && !is_giving_up(party->result)) {
            result = party->result;
        } else if (party->phase == WAITING) {
            const char *given = world_ask(&judge->model, world, event->who, false).reason;
            first = first ? first : given;
            last = given && given != first ? given : last;
        }
    }
    story_name(judge->model.spec, event->who, name);
    story_result(event->value, got, sizeof got);
    if (result != WAITS)
        story_fail(judge, judge->judged, "%s's %s returned %s, but should return %s: %s", name,
                   kind->name, got, story_result(result, wanted, sizeof wanted), kind->promise);
    if (is_giving_up(event->value) && !kind->needs)
        story_fail(judge, judge->judged, "%s's %s gave up with %s, though nothing made it give up",
                   name, kind->name, got);
    story_fail(judge, judge->judged, "%s's %s returned%s%s, but it must wait: %s%s%s", name,
               kind->name, event->value ? " " : "", event->value ? got : "",
               first ? first : kind->promise, last ? "; and after that, " : "", last ? last : "");
}

static bool is_overdue(const struct party *party)
{
    return party->phase == WAITING && (entitlement(party) & ~DUE_OLD_INTERRUPT);
}

/* How many calls in judge->origin have no excuse for not having returned, and the last of them. */
static int count_late(struct judge *judge, int *late)
{
    int count = 0;

    for (int who = 0; who < judge->model.threads; who++) {
        const struct party *party = &judge->origin->party[who];

        if (party->phase == CALLED)
            return NEVER;
        if (party->phase == DONE || is_overdue(party) ||
            (party->phase == WAITING && !judge->model.spec->hands_over && must_go(judge, who))) {
            *late = who;
            count++;
        }
    }
    return count;
}

static NORETURN void complain_of_waiting(struct judge *judge)
{
    struct party worst = {0};
    char name[NAME_LENGTH];
    int fewest = NEVER;

    for (int i = 0; i < judge->reached.count; i++) {
        int late = 0;

        world_copy(&judge->model, judge->origin, world_at(judge, &judge->reached, i));
        int count = count_late(judge, &late);
        if (count < fewest) {
            fewest = count;
            worst = judge->origin->party[late];
            story_name(judge->model.spec, late, name);
        }
    }
    const struct call_kind *kind = &judge->model.spec->calls[worst.kind];
    const char *promise = kind->promise;
    if (is_overdue(&worst) || (worst.phase == DONE && is_giving_up(worst.result)))
        promise = worst.manner == TRY ? "a try never waits"
                                      : "a wait ends at its deadline, an interruption or a kill";
    story_fail(judge, judge->judged, "%s is left waiting in %s, but it should have returned: %s",
               name, kind->name, promise);
}

/* The events. */

static void judge_call(struct judge *judge, const struct story_event *event)
{
    for (int i = 0; i < judge->possible.count; i++) {
        struct party *party = &judge_world(judge, i)->party[event->who];

        *party = (struct party){.phase = CALLED,
                                .holds = party->holds,
                                .kind = event->kind,
                                .manner = event->manner,
                                .due = event->due,
                                .argument = (int16_t)event->value};
    }
}

static void judge_return(struct judge *judge, const struct story_event *event)
{
    reach_all(judge, event->who);
    for (int i = 0; i < judge->reached.count; i++) {
        struct world *world = world_at(judge, &judge->reached, i);
        struct party *party = &world->party[event->who];

        if (party->phase == DONE && party->result == event->value) {
            *party = (struct party){.phase = IDLE, .holds = party->holds};
            add(judge, &judge->possible, world);
        }
    }
    if (judge->possible.count == 0)
        complain_of_return(judge, event);
}

static void judge_rest(struct judge *judge)
{
    reach_all(judge, NOBODY);
    for (int i = 0; i < judge->reached.count; i++) {
        int late;

        world_copy(&judge->model, judge->origin, world_at(judge, &judge->reached, i));
        if (count_late(judge, &late) > 0)
            continue;
        for (int who = 0; who < judge->model.threads; who++)
            judge->origin->party[who].asleep = judge->origin->party[who].phase == WAITING;
        add(judge, &judge->possible, judge->origin);
    }
    if (judge->possible.count == 0)
        complain_of_waiting(judge);
}

void judge_act(struct judge *judge)
{
    judge_record(judge, (struct story_event){.happening = ALL_AT_REST});
    for (; judge->judged < judge->events; judge->judged++) {
        const struct story_event *event = judge_event(judge, judge->judged);

        if (event->happening == CALLS)
            judge_call(judge, event);
        else if (event->happening == RETURNS)
            judge_return(judge, event);
        else if (event->happening == ALL_AT_REST)
            judge_rest(judge);
    }
}
