/* The latest-value holders whose takers sleep, against the specification of a board. */
#include <latest_locked.h>
#include <latest_parked.h>
#include <latest_queued.h>
#include <linearize/specs/board.h>
#include <scenes.h>

enum { LOCKED, PARKED, QUEUED };

static latest_locked_t locked;
static latest_parked_t parked;
static latest_queued_t queued;
static int chosen;

/* Calls latest_locked_NAME, latest_parked_NAME or latest_queued_NAME. */
#define LATEST(name, ...)                                                                          \
    (chosen == LOCKED   ? latest_locked_##name(&locked, ##__VA_ARGS__)                             \
     : chosen == PARKED ? latest_parked_##name(&parked, ##__VA_ARGS__)                             \
                        : latest_queued_##name(&queued, ##__VA_ARGS__))

static void create(int size, int variant)
{
    (void)size;
    chosen = variant;
    LATEST(init);
}

static int call(const struct request *request)
{
    intptr_t value = 0;

    if (request->kind == POST)
        return LATEST(update, request->argument);
    int result = LATEST(take, &value, request->timeout);
    return result == 0 ? value : result;
}

static const struct subject prompt = {&prompt_board_spec, create, .call = call};
static const struct subject fair = {&fair_board_spec, create, .call = call};

#define HOLDER(subject, kind, with_kills)                                                          \
    SCENES(&(subject), "post remove", kind, .threads = 3, .length = 2, .together = 2,              \
           .impatient = 1, .kills = (with_kills), .walks = 16, .crowd = 6)

CHECK(latest_locked_keeps_the_rules_when_takers_give_up, "scenes bound=1")
{
    HOLDER(prompt, LOCKED, false);
}

CHECK(latest_locked_keeps_the_rules_when_takers_are_killed, "scenes bound=1")
{
    HOLDER(prompt, LOCKED, true);
}

CHECK(latest_parked_keeps_the_rules_when_takers_give_up, "scenes bound=1")
{
    HOLDER(fair, PARKED, false);
}

CHECK(latest_parked_keeps_the_rules_when_takers_are_killed, "scenes bound=1")
{
    HOLDER(fair, PARKED, true);
}

CHECK(latest_queued_keeps_the_rules_when_takers_give_up, "scenes bound=1")
{
    HOLDER(fair, QUEUED, false);
}

CHECK(latest_queued_keeps_the_rules_when_takers_are_killed, "scenes bound=1")
{
    HOLDER(fair, QUEUED, true);
}
