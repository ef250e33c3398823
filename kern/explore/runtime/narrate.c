/* Tells the host what a replay does: a `step` mark as each begins, and for each thing done in it an
 * `act` mark, some words, and an `act_end` mark. The plan's key `untold` leaves out so many steps.
 */
#include <backtrace.h>
#include <console.h>
#include <detect.h>
#include <object.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <stdio.h>
#include <string.h>
#include <wait.h>

/* A run can be a hundred thousand steps long, and nobody reads so far. */
enum { STEPS_TOLD_MAX = 5000 };

static LASTING int untold; /* steps at the start */

void narrate_start(const struct job *job)
{
    untold = (int)plan_number(job, "untold", 0);
}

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

void narrate_step(void)
{
    int into_loop = run.steps - 1 - search.lasso.start;

    if (search.lasso.length > 0 && into_loop >= 0 && into_loop % search.lasso.length == 0)
        observe_replay(EVENT_LAP, NULL, NULL, NULL);
    if (is_told(run.steps))
        mark_option("step", run.step.option, run.steps, run.step.option.actor);
}

void narrate_options(void)
{
    for (int i = 0; i < option_count; i++)
        mark_option("option", options[i], run.steps + 1, option_id(options[i]));
}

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
    run.step.acts++;
    search.is_speaking = true;
    return true;
}

static bool begin_act(int step, const char *kind, uintptr_t pc)
{
    return begin_act_of(current->process, step, kind, pc);
}

static void end_act(void)
{
    search.is_speaking = false;
    mark("act_end", NULL);
    console_unlock();
}

static uintptr_t own_site(void)
{
    return acting() == run.step.actor ? backtrace_blame(current) : 0;
}

void narrate_words(const char *words)
{
    if (begin_act(run.steps, "event", own_site())) {
        cprintf("%s", words);
        end_act();
    }
}

/* Sends the address of the function that the program called, for the host to name. */
void narrate_call(void)
{
    enum { CALL_OPCODE = 0xe8 }; /* four bytes of distance follow it */
    uintptr_t site = own_site(), callee = 0;

    if (!site || !begin_act(run.steps, "call", site))
        return;
    if (space_locate(current->space, site - 4) && *(const uint8_t *)(site - 4) == CALL_OPCODE)
        memcpy(&callee, (const void *)(site - 3), sizeof callee);
    cprintf("%u", callee ? site + 1 + callee : 0);
    end_act();
}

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

void narrate_race(int step, int acts, const char *verb, uintptr_t address, size_t size,
                  uintptr_t pc)
{
    if (begin_act(step, "race", step == run.steps ? site_of(pc) : pc)) {
        mark("act_place", "\"after\":%d", acts);
        tell_access(verb, address, size);
    }
}

/* An access that is a step of its own, which the trace has too. */
void narrate_use(enum event event, const char *verb, uintptr_t address, size_t size, uintptr_t pc)
{
    observe_replay(event, NULL, current,
                   &(struct memory_use){verb, address, physical(address), size, site_of(pc)});
    if (begin_act(run.steps, "event", site_of(pc)))
        tell_access(verb, address, size);
}

void narrate_flush(const struct actor *actor, uintptr_t address, size_t size, uintptr_t pc)
{
    if (begin_act_of(actor->thread->process, run.steps, "event", pc)) {
        cprintf("its store to ");
        report_variable(actor->thread->process, address, size);
        cprintf(" reaches memory");
        end_act();
    }
}

void narrate_failure(void)
{
    if (own_site() && current->state == THREAD_RUNNING &&
        begin_act(run.steps, "failure", own_site()))
        end_act();
}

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

void narrate_event(enum event event, const sync_object_t *object, const struct thread *thread)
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

__attribute__((noipa)) void replay_step(int step)
{
    __asm__ volatile("" : : "m"(step));
}
