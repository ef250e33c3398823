/* Tells the host what a replay does: a `step` mark as each begins, and for each thing done in it an
 * `act` mark, some words, and an `act_end` mark. The plan's key `untold` leaves out so many steps.
 */
#include <backtrace.h>
#include <console.h>
#include <object.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <search.h>
#include <space.h>
#include <stdio.h>
#include <string.h>
#include <wait.h>

/* A run can be a hundred thousand steps long, and nobody reads so far. */
enum { STEPS_TOLD_MAX = 5000 };

static LASTING int untold; /* steps at the start */

static bool is_on(void)
{
    return steering.is_replay;
}

#define NARRATE(kind, function) ON(kind, function, .is_wanted = is_on)

static void read_plan(const struct act *act)
{
    untold = (int)plan_number(act->job, "untold", 0);
}
ON(ACT_JOB, read_plan);

/* Called as each step of a replay begins, for a debugger to stop at. The first is step 1. */
__attribute__((noipa)) void replay_step(int step)
{
    __asm__ volatile("" : : "m"(step));
}

static void offer_stop(const struct act *act)
{
    (void)act;
    replay_step(run.steps);
}
NARRATE(ACT_RESUMES, offer_stop);
NARRATE(ACT_TICK, offer_stop);

static bool is_told(int step)
{
    return step > untold && step <= untold + STEPS_TOLD_MAX;
}

static void mark_option(const char *kind, struct option option, int number, int actor)
{
    static const char *const moves[] = {"run", "tick", "spurious", "settle", "flush"};
    char name[6 * NAME_SIZE];

    mark(kind, "\"number\":%d,\"actor\":%d,\"name\":\"%s\",\"move\":\"%s\",\"preempts\":%d", number,
         actor, mark_quote(name, sizeof name, actor_name(run.actors[option.actor])),
         moves[option.move], option.cost);
}

static void narrate_step(const struct act *act)
{
    int into_loop = run.steps - 1 - lasso.start;

    (void)act;
    use_position = 0;
    if (lasso.length > 0 && into_loop >= 0 && into_loop % lasso.length == 0)
        observe_replay(EVENT_LAP, NULL, NULL, NULL);
    if (is_told(run.steps))
        mark_option("step", run.step.option, run.steps, run.step.option.actor);
}
NARRATE(ACT_STEP_BEGINS, narrate_step);

static void narrate_options(const struct act *act)
{
    (void)act;
    for (int i = 0; i < option_count; i++)
        mark_option("option", options[i], run.steps + 1, option_id(options[i]));
}
NARRATE(ACT_OFFERS, narrate_options);

/* `pc` is 0 if the act is not at a line of the program. Returns whether to go on. */
static bool begin_act_of(const struct process *process, int step, const char *kind, uintptr_t pc)
{
    char name[6 * NAME_SIZE];

    if (!is_told(step))
        return false;
    console_lock();
    mark("act", "\"step\":%d,\"kind\":\"%s\",\"name\":\"%s\",\"program\":\"%s\",\"pc\":%u", step,
         kind, step == run.steps ? mark_quote(name, sizeof name, actor_name(run.step.actor)) : "",
         report_program(process), pc);
    use_position++;
    steering.is_speaking = true;
    return true;
}

static bool begin_act(int step, const char *kind, uintptr_t pc)
{
    return begin_act_of(current->process, step, kind, pc);
}

static void end_act(void)
{
    steering.is_speaking = false;
    mark("act_end", NULL);
    console_unlock();
}

static uintptr_t own_site(void)
{
    return acting() == run.step.actor ? backtrace_blame(current) : 0;
}

static void narrate_words(const struct act *act)
{
    if (begin_act(run.steps, "event", own_site())) {
        cprintf("%s", act->words);
        end_act();
    }
}
NARRATE(ACT_WORDS, narrate_words);

/* Sends the address of the function that the program called, for the host to name. */
static void narrate_call(const struct act *act)
{
    enum { CALL_OPCODE = 0xe8 }; /* four bytes of distance follow it */
    uintptr_t site = own_site(), callee = 0;

    (void)act;
    if (!site || !begin_act(run.steps, "call", site))
        return;
    if (space_locate(current->space, site - 4) && *(const uint8_t *)(site - 4) == CALL_OPCODE)
        memcpy(&callee, (const void *)(site - 3), sizeof callee);
    cprintf("%u", callee ? site + 1 + callee : 0);
    end_act();
}
NARRATE(ACT_CALL, narrate_call);

/* What a library does is put down to the line that called it. */
static uintptr_t site_of(uintptr_t pc)
{
    return !pc_is_in_program(current, pc) && own_site() ? own_site() : pc;
}

static void tell_access(const char *verb, uintptr_t address, size_t size)
{
    cprintf("%s ", verb);
    report_variable(current->process, address, size);
    end_act();
}

static void tell_racer(int step, int acts, const char *verb, uintptr_t address, size_t size,
                       uintptr_t pc)
{
    if (begin_act(step, "race", step == run.steps ? site_of(pc) : pc)) {
        mark("act_place", "\"after\":%d", acts);
        tell_access(verb, address, size);
    }
}

/* A plain access is told only once it has raced. It belongs after so many acts of its step. */
static void narrate_race(const struct act *act)
{
    const struct use *first = act->rival;
    struct use second = {.step = run.steps, .told = use_position, .kind = act->how, .pc = act->pc};

    for (const struct use *use = first; use; use = use == first ? &second : NULL)
        if (!(use->kind & ACCESS_ATOMIC))
            tell_racer(use->step, use->told,
                       use->kind & ACCESS_OBJECT ? "uses" : access_verb(use->kind), act->address,
                       act->size, use->pc);
}
NARRATE(ACT_RACE, narrate_race);

/* An access that is a step of its own, which the trace has too. */
static void tell_use(enum event event, const char *verb, uintptr_t address, size_t size,
                     uintptr_t pc)
{
    observe_replay(event, NULL, current,
                   &(struct memory_use){verb, address, physical(address), size, site_of(pc)});
    if (begin_act(run.steps, "event", site_of(pc)))
        tell_access(verb, address, size);
}

static void narrate_atomic(const struct act *act)
{
    static const char *const verbs[] = {"", "reads", "writes", "updates"};

    tell_use(EVENT_ACCESS, verbs[act->how & (ACCESS_READ | ACCESS_WRITE)], act->address, act->size,
             act->pc);
}
NARRATE(ACT_ATOMIC, narrate_atomic);

static void narrate_buffering(const struct act *act)
{
    tell_use(EVENT_BUFFER, "buffers a store to", act->address, act->size, act->pc);
}
NARRATE(ACT_BUFFERS, narrate_buffering);

static void narrate_flush(const struct act *act)
{
    const struct process *process = act->actor->thread->process;

    if (begin_act_of(process, run.steps, "event", act->pc)) {
        cprintf("its store to ");
        report_variable(process, act->address, act->size);
        cprintf(" reaches memory");
        end_act();
    }
    replay_step(run.steps);
}
NARRATE(ACT_FLUSH, narrate_flush);

static void trace_flush(const struct act *act)
{
    observe_replay(EVENT_FLUSH, NULL, act->actor->thread,
                   &(struct memory_use){NULL, act->address, act->value, act->size, act->pc});
}
NARRATE(ACT_RETIRES, trace_flush);

static void trace_gate(const struct act *act)
{
    observe_replay(EVENT_GATE, act->object, current, NULL);
}
NARRATE(ACT_GATE, trace_gate);

static void narrate_failure(const struct act *act)
{
    (void)act;
    if (own_site() && current->state == THREAD_RUNNING &&
        begin_act(run.steps, "failure", own_site()))
        end_act();
}
NARRATE(ACT_REPORTS, narrate_failure);

static const char *verb_for_claim(int outcome)
{
    return outcome == -E_TIMEOUT  ? "time is up for"
           : outcome == -E_INTR   ? "interrupts"
           : outcome == -E_KILLED ? "kills"
                                  : "wakes";
}

static const char *verb_for(enum event event, const struct thread *thread)
{
    static const char *const verbs[] = {
        [EVENT_CREATE] = "starts",    [EVENT_EXIT] = "joins",    [EVENT_BLOCK] = "waits for",
        [EVENT_MOVE] = "requeues",    [EVENT_ACQUIRE] = "takes", [EVENT_RELEASE] = "releases",
        [EVENT_DOWN] = "downs",       [EVENT_UP] = "ups",        [EVENT_SIGNAL] = "signals",
        [EVENT_DESTROY] = "destroys",
    };

    if (event == EVENT_WAKE)
        return thread->actor == run.step.actor ? NULL : verb_for_claim(thread->waiter->outcome);
    return event < ARRAY_SIZE(verbs) ? verbs[event] : NULL;
}

static void tell_event(enum event event, const sync_object_t *object, const struct thread *thread)
{
    const char *verb = verb_for(event, thread);
    bool is_doomed = current->process->ending && run.step.actor->index != CLOCK;

    if (!verb || is_doomed || !begin_act(run.steps, "event", own_site()))
        return;
    cprintf("%s ", verb);
    if (event == EVENT_BLOCK)
        report_wait(current->waiter);
    else if (thread)
        cprintf("%s", thread->name);
    else
        sync_print(object, current->process);
    end_act();
}

static void narrate_event(const struct act *act)
{
    if (act->how != EVENT_EXIT || act->thread) /* that is a join */
        tell_event(act->how, act->object, act->thread);
}
NARRATE(ACT_EVENT, narrate_event);
NARRATE(ACT_JOINS, narrate_event);
