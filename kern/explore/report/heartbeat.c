/* Shows the host that a search is alive. The host ends a job that has a `limit_ms` and is silent
 * for longer. With these marks that limit is one on a single step, however long the schedules are.
 */
#include <console.h>
#include <hpet.h>
#include <plan.h>
#include <runtime.h>

enum { STEPS_PER_LOOK = 8 }; /* the clock is slow to read */

static LASTING nanos_t interval, last_beat;
static LASTING unsigned steps;

static void begin_job(const struct act *act)
{
    interval = (nanos_t)plan_number(act->job, "limit_ms", 0) * (MILLISECOND / 4);
    last_beat = hpet_now();
}
ON(ACT_JOB, begin_job);

static bool has_limit(void)
{
    return interval != 0;
}

static void beat(const struct act *act)
{
    (void)act;
    if (++steps % STEPS_PER_LOOK == 0 && hpet_now() - last_beat >= interval) {
        last_beat = hpet_now();
        mark("alive", NULL);
    }
}
ON(ACT_STEP_ENDS, beat, .is_wanted = has_limit);
ON(ACT_LENGTH, beat, .is_wanted = has_limit);
