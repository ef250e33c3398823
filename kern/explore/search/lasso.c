/* A run that follows a lasso goes round its loop twice, which shows that it is one. */
#include <hangs.h>
#include <search.h>

LASTING struct lasso lasso;

static uint32_t round_trail;

/* A replay erases nothing, so its counters go on counting. There the two rounds must only agree. */
static bool has_come_round(uint64_t start, uint32_t first_round)
{
    if (steering.is_replay && reduction_holds(RULE_ERASES))
        return round_trail == first_round;
    return state_key(BY_CONTENTS) == start;
}

static void follow_round(const struct act *act)
{
    round_trail = hash32(hash32(round_trail, act->actor->index), act->actor->site);
}

static bool is_given(void)
{
    return lasso.length > 0;
}
ON(ACT_STEP_ENDS, follow_round, .is_wanted = is_given);

static void check(const struct act *act)
{
    static uint64_t start;
    static uint32_t first_round;

    (void)act;
    if (lasso.length == 0)
        return;
    if (run.steps == lasso.start) {
        start = state_key(BY_CONTENTS);
        round_trail = 0;
    } else if (run.steps == lasso.start + lasso.length) {
        first_round = round_trail;
        round_trail = 0;
    } else if (run.steps == lasso.start + 2 * lasso.length) {
        if (has_come_round(start, first_round) && lasso.victim < run.actor_count)
            hang_report(lasso.kind, lasso.victim);
        run_stop(STOP_CUT);
    }
}
ON(ACT_CHOICE, check);
