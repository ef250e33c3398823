/* What a program prints once all its other threads have ended is its result. If the plan has
 * `endings=1`, each of the first few different ones is sent to the host, after its schedule. */
#include <console.h>
#include <plan.h>
#include <search.h>
#include <string.h>
#include <summary.h>

enum { RESULTS_MAX = 4, TEXT_SIZE = 1024 };

static LASTING struct {
    bool are_wanted;
    uint32_t hashes[RESULTS_MAX];
    int count;
} results;

static uint32_t hash;
static char *text; /* the end of it */
static size_t length;
static bool has_read_clock;

static void begin_job(const struct act *act)
{
    results = (__typeof__(results)){.are_wanted = plan_number(act->job, "endings", 0)};
}
ON(ACT_JOB, begin_job);

static bool is_on(void)
{
    return results.are_wanted && results.count < RESULTS_MAX && !reduction_holds(RULE_ERASES);
}

/* It must know that they have, or what counts would depend on how soon they ended. */
static bool is_last(const struct actor *actor)
{
    for_each_actor (other)
        if (other != actor && other->index != CLOCK &&
            (other->thread || vector_entry(&actor->knows, other->index) == 0 ||
             vector_entry(&actor->knows, other->index) + 2 <
                 vector_entry(&other->knows, other->index)))
            return false;
    return run_has_threads();
}

static void note_output(const struct act *act)
{
    if (act->size == 0 || !is_last(act->actor))
        return;
    text = text ?: run_alloc(TEXT_SIZE);
    for (size_t i = 0; i < act->size; i++) {
        if (length == TEXT_SIZE - 1)
            memmove(text, text + TEXT_SIZE / 2, length -= TEXT_SIZE / 2);
        text[length++] = ((const char *)act->address)[i] ?: ' ';
        hash = hash32(hash + 1, (uint8_t)text[length - 1]);
    }
    text[length] = '\0';
}
ON(ACT_OUTPUT, note_output, .is_wanted = is_on);

static void note_clock(const struct act *act)
{
    (void)act;
    has_read_clock = true;
}
ON(ACT_LOOKS, note_clock, .is_wanted = is_on);

/* It is no news that other dice, or other times, give another result. */
static void tell_result(const struct act *act)
{
    static LASTING char quoted[6 * TEXT_SIZE];

    (void)act;
    if (!text || run.has_odd_throw || has_read_clock || results.count == RESULTS_MAX)
        return;
    for (int i = 0; i < results.count; i++)
        if (results.hashes[i] == hash)
            return;
    results.hashes[results.count++] = hash;
    summary_mark_schedule(FAILURE_NONE);
    mark("ending", "\"text\":\"%s\"", mark_quote(quoted, sizeof quoted, text));
}
ON(ACT_EXITS, tell_result, .is_wanted = is_on);
