#include <backtrace.h>
#include <console.h>
#include <explore_hooks.h>
#include <layout.h>
#include <observe.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <stdio.h>

enum { FRAMES_MAX = 20 };

static enum failure reporting; /* guarded by the console's lock */

const char *failure_name(enum failure kind)
{
    static const char *const names[] = {
        [FAILURE_NONE] = "none",
        [FAILURE_ASSERTION] = "assertion",
        [FAILURE_LINEARIZABILITY] = "linearizability",
        [FAILURE_MISUSE] = "misuse",
        [FAILURE_UNWRITTEN] = "unwritten",
        [FAILURE_FAULT] = "fault",
        [FAILURE_DEADLOCK] = "deadlock",
        [FAILURE_LIVELOCK] = "livelock",
        [FAILURE_RACE] = "race",
        [FAILURE_EXIT] = "exit",
        [FAILURE_TIMEOUT] = "timeout",
        [FAILURE_STOPPED] = "stopped",
        [FAILURE_LEAK] = "leak",
        [FAILURE_STARVATION] = "starvation",
    };

    return (unsigned)kind < ARRAY_SIZE(names) ? names[kind] : "assertion";
}

bool report_in_progress(void)
{
    return reporting != FAILURE_NONE;
}

__attribute__((noinline)) void report_begin(enum failure kind)
{
    console_lock();
    if (report_in_progress()) { /* the report itself has failed: say no more */
        cprintf("\n");
        report_end_and_halt();
    }
    explore_failing(kind);
    reporting = kind != FAILURE_NONE ? kind : FAILURE_ASSERTION;
    observe(EVENT_FAIL, NULL, NULL);
    mark("failure", "\"kind\":\"%s\"", failure_name(reporting));
}

void report_end(void)
{
    if (exploring()) /* the first failure ends the search */
        report_end_and_halt();
    mark("failure_end", NULL);
    reporting = FAILURE_NONE;
    console_unlock();
}

void report_end_and_halt(void)
{
    mark("failure_end", NULL);
    explore_failed();
    plan_mark_end(reporting, 0);
    power_off();
}

void fail(enum failure kind, const char *format, ...)
{
    va_list arguments;

    report_begin(kind);
    va_start(arguments, format);
    vcprintf(format, arguments);
    va_end(arguments);
    cprintf("\n");
    report_frames(current, (uintptr_t)__builtin_frame_address(0));
    report_end_and_halt();
}

void sync_rule_broken(const sync_object_t *object, const char *deed)
{
    report_begin(FAILURE_MISUSE);
    cprintf("misuse: %s %s", current->name, deed);
    if (object) {
        cprintf(": ");
        sync_print(object, current->process);
    }
    cprintf("\n");
    report_backtrace();
    report_end_and_halt();
}

void report_invariant(const sync_object_t *monitor)
{
    report_begin(FAILURE_ASSERTION);
    cprintf("invariant broken: it is false as %s lets go of ", current->name);
    sync_print(monitor, current->process);
    cprintf("\n");
    report_backtrace();
}

void report_exit(const struct job *job, int status)
{
    if (job->signal != 0 && job->signal != SIGNAL_KILL)
        cprintf("%s was ended by signal %d\n", job->arguments->text, job->signal);
    else
        cprintf("%s exited with status %d\n", job->arguments->text, status);
}

const char *report_program(const struct process *process)
{
    static LASTING char name[6 * MODULE_NAME_SIZE]; /* guarded by the console's lock */

    return mark_quote(name, sizeof name, process->space ? process->space->module->name : "");
}

static void print_pc(const char *kind, const struct process *process, uintptr_t pc)
{
    mark(kind, "\"program\":\"%s\",\"pc\":%u", report_program(process), pc);
    mark_stand_in("0x%08x", pc);
}

void report_site(const struct process *process, uintptr_t pc)
{
    if (pc == 0)
        return;
    cprintf(" (");
    print_pc("site", process, pc);
    cprintf(")");
}

/* Leaves out the frames that start every thread, and with `from_program` those above the program's
 * own too. If none is the program's, all are shown. */
static void print_frames(const struct thread *thread, uintptr_t frame, bool from_program)
{
    struct frame_walk walk = backtrace_from(thread, frame);
    uintptr_t pcs[FRAMES_MAX];
    int count = 0, first_own = -1, last_own = -1;

    for (; count < FRAMES_MAX && backtrace_next(&walk); count++) {
        pcs[count] = walk.pc;
        if (pc_is_in_program(thread, walk.pc)) {
            first_own = first_own < 0 ? count : first_own;
            last_own = count;
        }
    }
    cprintf("backtrace of %s:\n", thread->name);
    for (int i = from_program && first_own > 0 ? first_own : 0;
         i < (last_own < 0 ? count : last_own + 1); i++) {
        cprintf("  ");
        print_pc("frame", thread->process, pcs[i]);
        cprintf("\n");
    }
}

void report_frames(const struct thread *thread, uintptr_t frame)
{
    print_frames(thread, frame, false);
}

void report_backtrace(void)
{
    struct thread *self = current;

    if (self->space)
        print_frames(self, (uintptr_t)self->frame, true);
    else
        print_frames(self, (uintptr_t)__builtin_frame_address(0), false);
}
