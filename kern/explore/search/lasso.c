/* A run that follows a lasso goes round its loop twice, which shows that it is one. */
#include <hangs.h>
#include <search.h>

LASTING struct lasso lasso;

static void check(const struct act *act)
{
    static uint64_t start;

    (void)act;
    if (lasso.length == 0)
        return;
    if (run.steps == lasso.start) {
        start = state_key(BY_CONTENTS);
    } else if (run.steps == lasso.start + 2 * lasso.length) {
        if (state_key(BY_CONTENTS) == start && lasso.victim < run.actor_count)
            hang_report(lasso.kind, lasso.victim);
        run_stop(STOP_CUT);
    }
}
ON(ACT_CHOICE, check);
