/* Calls that cannot be doing their job, and sums that do not fit. Neither is a failure. The host
 * makes notes and caveats of these marks. */
#include <console.h>
#include <posix_calls.h>
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>

enum { SITES = 512, COPIES_MAX = 16 };
enum { HAS_SUCCEEDED = 1, HAS_FAILED = 2 };

static LASTING struct site {
    uintptr_t pc;
    unsigned seen;
} sites[SITES];

static bool is_on(void)
{
    return rule_holds(RULE_FOLLOWED) && !steering.is_replay;
}

static void begin_job(const struct act *act)
{
    (void)act;
    for (int i = 0; i < SITES; i++)
        sites[i].pc = 0;
}
ON(ACT_JOB, begin_job);

/* Notes what has happened at `pc`, and returns all that had before. A full table has no news. */
static unsigned remember(uintptr_t pc, unsigned what)
{
    for (uint32_t probe = 0, slot = hash32(0, pc); probe < 8; probe++) {
        struct site *site = &sites[(slot + probe) % SITES];
        unsigned seen = site->pc ? site->seen : 0;

        if (site->pc == pc || !site->pc) {
            *site = (struct site){pc, seen | what};
            return seen;
        }
    }
    return HAS_SUCCEEDED | HAS_FAILED;
}

/* An `error` of 0 says that the call does sometimes succeed. */
static void check_note(const struct act *act)
{
    if (is_note(act->how, NOTE(OVERFLOW)) && !remember(act->pc, HAS_FAILED))
        mark("overflow", "\"program\":\"%s\",\"pc\":%u", report_program(current->process), act->pc);
    if (!is_note(act->how, NOTE(RESULT)))
        return;
    unsigned now = act->value ? HAS_FAILED : HAS_SUCCEEDED, before = remember(act->pc, now);

    if (!(before & now) && ((before | now) & HAS_FAILED))
        mark("ignored", "\"program\":\"%s\",\"pc\":%u,\"callee\":%u,\"error\":%u",
             report_program(current->process), act->pc, act->address, before ? 0 : act->value);
}
ON(ACT_ENTRY, check_note, .is_wanted = is_on);

/* In a process that has only one thread, an object that is not shared can keep nobody out. */
static void check_copies(const struct act *act)
{
    static struct {
        uintptr_t address;
        int pid;
    } used[COPIES_MAX];
    int i = 0;

    if (!call_is_posix(act->actor) || is_shared((void *)act->address) ||
        act->how == DEED_DESTROYS || current->process->threads_made > 1 || !run_has_threads())
        return;
    while (i < COPIES_MAX - 1 && used[i].address && used[i].address != act->address)
        i++;
    if (used[i].address != act->address) {
        used[i].address = act->address;
        used[i].pid = act->actor->pid;
    } else if (used[i].pid != act->actor->pid && !remember(act->address, HAS_FAILED)) {
        console_begin_warning();
        cprintf("note: ");
        sync_print(act->object, current->process);
        cprintf(" is not in shared memory, so each process has its own copy.\nIt can neither keep "
                "another process out nor wake one. Put it in memory from mmap with MAP_SHARED.\n");
        console_end_warning();
    }
}
ON(ACT_FINDS, check_copies, .is_wanted = is_on);
