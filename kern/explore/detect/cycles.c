/* Failures that never end. This file says what each step achieves, which search/graph.c needs to
 * tell a cycle that works from one that only waits; and it reports those that wait. */
#include <detect.h>
#include <monitor.h>
#include <object.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <stdio.h>

enum { WRITES_MAX = 8 };

static struct {
    unsigned did;
    bool changes_on_balance;
    bool calls_anew;      /* on a primitive that is built on a monitor, */
    uint32_t found_there; /* and a hash of its state, as the thread came into that */
    int count;
    struct {
        const uint32_t *word;
        uint32_t value; /* before the step */
    } writes[WRITES_MAX];
} step;

void cycles_begin_step(void)
{
    step.did = step.count = step.found_there = 0;
    step.changes_on_balance = step.calls_anew = false;
}

void cycles_note(unsigned what)
{
    step.did |= what;
}

static bool is_built_on_a_monitor(const sync_object_t *object)
{
    return object->type && object->type->size > sizeof(monitor_t) &&
           ((const monitor_t *)object)->mutex.object.whole == object;
}

static uint32_t hash_after_monitor(const sync_object_t *object)
{
    uint32_t hash = 1;

    for (size_t i = sizeof(monitor_t) / 4; i < object->type->size / 4; i++)
        hash = hash32(hash, ((const uint32_t *)object)[i]);
    return hash;
}

void cycles_note_request(const sync_object_t *object)
{
    if (object->part == MONITOR_PART_MUTEX && is_built_on_a_monitor(object->whole)) {
        step.calls_anew = true;
        step.did |= STEP_GETS_ON;
    }
}

/* Even a question goes into the monitor of such a primitive, so there it is a change that counts.
 */
void cycles_note_event(enum event event, const sync_object_t *object)
{
    if (event == EVENT_ACQUIRE || event == EVENT_DOWN || event == EVENT_UP || event == EVENT_WAKE)
        step.did |= STEP_GETS_ON;
    if ((event != EVENT_ACQUIRE && event != EVENT_RELEASE) || !is_built_on_a_monitor(object))
        step.did |= STEP_ACTS;
    else if (event == EVENT_ACQUIRE)
        step.found_there = hash_after_monitor(object);
    else if (step.found_there != hash_after_monitor(object))
        step.did |= STEP_ACTS;
}

void cycles_note_failed_call(void)
{
    step.did = (step.did | STEP_READS) & ~STEP_GETS_ON;
}

void cycles_note_access(uint32_t kind, uintptr_t address, uint32_t value)
{
    const uint32_t *word = (const uint32_t *)physical(ROUND_DOWN(address, 4));
    int i = 0;

    if ((kind & (ACCESS_READ | ACCESS_LIBRARY)) == ACCESS_READ)
        step.did |= STEP_READS;
    while (i < step.count && step.writes[i].word != word)
        i++;
    if (i < step.count) {
        step.did |= step.writes[i].value != value ? STEP_WORKS : 0;
    } else if ((kind & ACCESS_WRITE) && word && i < WRITES_MAX) {
        step.writes[i].word = word;
        step.writes[step.count++].value = value;
    } else if (kind & ACCESS_WRITE) {
        step.changes_on_balance = true;
    }
}

void cycles_end_step(void)
{
    for (; step.count > 0; step.count--)
        step.changes_on_balance |=
            *step.writes[step.count - 1].word != step.writes[step.count - 1].value;
}

unsigned cycles_step_summary(void)
{
    const struct actor *actor = run.step.actor;
    unsigned did = step.did | (step.changes_on_balance ? STEP_WORKS : 0);

    /* Any other call may have been a look: a question, say, or a try in the kernel. */
    if ((did & (STEP_CALLS | STEP_ACTS)) == STEP_CALLS)
        did |= STEP_READS;
    /* A waiter that wakes, looks and waits again may count itself out and in, and say so. */
    if (actor->site == run.step.site && actor->site == actor->condition_site && actor->thread &&
        !step.changes_on_balance && !step.calls_anew)
        return did & ~STEP_GETS_ON;
    if (run.step.option.move == MOVE_FLUSH)
        return did;
    return (did & STEP_WORKS) || !(did & STEP_READS) ? did | STEP_GETS_ON : did;
}

static LASTING bool tells_of_loops;

bool explore_report_running(const struct thread *thread)
{
    const struct actor *actor = thread->actor;
    uintptr_t pc;

    if (actor && gate_is_at_spinlock(actor)) {
        cprintf("waits for a spinlock");
        return true;
    }
    if (!actor || !tells_of_loops || !actor->last_read.address ||
        (!actor->is_idle && !rule_holds(RULE_WHOLE_STATES)))
        return false;
    const struct log_entry *read = &actor->last_read;
    const struct actor *writer =
        races_last_writer((uintptr_t)space_locate(thread->space, read->address), &pc);

    cprintf("waits in a loop for a change to ");
    report_variable(thread->process, read->address, read->kind);
    if (writer && writer != actor) {
        cprintf(", last written by %s", actor_name(writer));
        report_site(thread->process, pc);
        cprintf(", and spins");
    }
    return true;
}

static NORETURN void end_report(bool of_loops)
{
    tells_of_loops = of_loops && !rule_holds(RULE_FORMAT_1);
    report_threads(run.job);
    tells_of_loops = false;
    report_end_and_halt();
}

void cycles_report_livelock(const char *explanation)
{
    report_begin(FAILURE_LIVELOCK);
    cprintf("livelock: %s\n", explanation);
    end_report(true);
}

static NORETURN void report_lasso(const struct lasso *lasso)
{
    if (lasso->victim == CLOCK)
        cycles_report_livelock("the program comes back to a state that it has been in, and no "
                               "schedule leads on from there");
    report_begin(lasso->kind);
    cprintf(lasso->kind == FAILURE_STARVATION
                ? "starvation: %s can wait for ever, though every thread that can run does, and "
                  "queues are served in order\n"
            : lasso->kind == FAILURE_DEADLOCK
                ? "deadlock: %s can never run again, though other threads go on\n"
                : "livelock: %s can never leave its loop, though other threads go on\n",
            actor_name(run.actors[lasso->victim]));
    end_report(lasso->kind == FAILURE_LIVELOCK);
}

/* It goes round twice, which shows that it is a loop. */
void cycles_check_lasso(void)
{
    static uint64_t start;
    const struct lasso *lasso = &search.lasso;

    if (rule_holds(RULE_FORMAT_1)) { /* a token of that format may hold a guess */
        if (run.length >= LENGTH_MAX)
            cycles_report_livelock(
                "other schedules of this program end soon, but this one goes on and on "
                "(if it has that much to do, give it less: 100,000 steps are followed)");
    } else if (run.steps == lasso->start) {
        start = state_hash();
    } else if (run.steps == lasso->start + 2 * lasso->length) {
        if (state_hash() == start && lasso->victim < run.actor_count)
            report_lasso(lasso);
        run_stop(STOP_CUT);
    }
}
