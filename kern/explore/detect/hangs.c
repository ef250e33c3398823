/* Deadlock, livelock and starvation. This finds those in which no thread can move, and reports the
 * cycles that a search finds too. */
#include <hangs.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <stdio.h>

static LASTING bool tells_of_loops;

bool explore_report_running(const struct thread *thread)
{
    const struct actor *actor = thread->actor;

    if (actor && gate_is_at_spinlock(actor)) {
        cprintf("waits for a spinlock");
        return true;
    }
    if (!actor || !tells_of_loops || !access_last_read(actor)->address ||
        (!actor->is_idle && !rule_holds(RULE_WHOLE_STATES)))
        return false;
    const struct log_entry *read = access_last_read(actor);
    const struct use *write = uses_at((uintptr_t)space_locate(thread->space, read->address));

    while (write && !(write->kind & ACCESS_WRITE))
        write = write->next;
    cprintf("waits in a loop for a change to ");
    report_variable(thread->process, read->address, read->kind);
    if (write && write->actor != actor->index) {
        cprintf(", last written by %s", actor_name(run.actors[write->actor]));
        report_site(thread->process, write->pc);
        cprintf(", and spins");
    }
    return true;
}

static NORETURN void end_report(enum failure kind)
{
    tells_of_loops = kind == FAILURE_LIVELOCK && !rule_holds(RULE_SLOW_IDLE);
    report_threads(run.job);
    tells_of_loops = false;
    report_end_and_halt();
}

void hang_report_livelock(const char *explanation)
{
    report_begin(FAILURE_LIVELOCK);
    cprintf("livelock: %s\n", explanation);
    end_report(FAILURE_LIVELOCK);
}

void hang_report(enum failure kind, int victim)
{
    if (victim == CLOCK)
        hang_report_livelock("the program comes back to a state that it has been in, and no "
                             "schedule leads on from there");
    report_begin(kind);
    cprintf(kind == FAILURE_STARVATION
                ? "starvation: %s can wait for ever, though every thread that can run does, and "
                  "queues are served in order\n"
            : kind == FAILURE_DEADLOCK
                ? "deadlock: %s can never run again, though other threads go on\n"
                : "livelock: %s can never leave its loop, though other threads go on\n",
            actor_name(run.actors[victim]));
    end_report(kind);
}

static void judge(const struct act *act)
{
    bool any_idle = false;

    (void)act;
    for_each_actor (actor) {
        any_idle |= actor->is_idle;
        if (actor->is_idle && idle_is_waiting(actor))
            hang_report_livelock("a loop waits for a change that no thread is left to make");
    }
    if (any_idle)
        return;
    report_begin(FAILURE_DEADLOCK);
    report_deadlock(run.job);
    report_end_and_halt();
}
ON(ACT_STUCK, judge);
