/* The start and the end of a run, and what it tells of itself. */
#include <assert.h>
#include <inside.h>
#include <process.h>
#include <string.h>

enum { CAVEATS_MAX = 16, CAVEAT_SIZE = 256 };

struct run_so_far the_run;
LASTING struct steering steering;

static LASTING char caveats[CAVEATS_MAX][CAVEAT_SIZE];
static LASTING int caveat_count;

static void forget_caveats(const struct act *act)
{
    (void)act;
    caveat_count = 0;
}
ON(ACT_JOB, forget_caveats);

void caveat(const char *sentence)
{
    static const char *latest; /* the clock may be read a million times */

    if (sentence == latest)
        return;
    latest = is_on_a_stack((uintptr_t)sentence) ? NULL : sentence;
    for (int i = 0; i < caveat_count; i++)
        if (strcmp(caveats[i], sentence) == 0)
            return;
    if (caveat_count < CAVEATS_MAX)
        strlcpy(caveats[caveat_count++], sentence, CAVEAT_SIZE);
}

const char *caveat_at(int index)
{
    return index < caveat_count ? caveats[index] : NULL;
}

bool next_number(const char **text, uint32_t *number)
{
    if (!*text || **text < '0' || **text > '9')
        return false;
    for (*number = 0; **text >= '0' && **text <= '9'; (*text)++)
        *number = 10 * *number + (**text - '0');
    *text += **text != '\0';
    return true;
}

bool exploring(void)
{
    return run.active;
}

void run_job(struct job *job)
{
    static LASTING uint64_t count;

    run.path = hash64(++count, 0);
    run.job = job;
    run.now = SECOND;
    run.base = -1;
    run.horizon = INT32_MAX;
    actor_add(NULL); /* the clock */
    listeners_choose();
    tell(ACT_RUN, NULL, 0);
    run.active = true;
    int result = job_run(job);
    syncore_panic("cannot run %s: %s", job->arguments->text, error_text(result));
}

static IN_REGISTERS void on_own_stack(enum stop why)
{
    steering.between_runs(why);
}

/* What follows has a stack of its own, since it ends by overwriting all the others. */
void run_stop(enum stop why)
{
    static LASTING uint32_t stack[8192];

    __asm__ volatile("cli" : : : "memory");
    interrupts_hold(OFF_FOR_CORE_LOCK);
    explore_port.next = NULL;
    __asm__ volatile("movl %0, %%esp; call *%1"
                     :
                     : "r"(stack + ARRAY_SIZE(stack)), "r"(on_own_stack), "a"(why)
                     : "memory");
    __builtin_unreachable();
}

void run_fails_at(uint32_t site)
{
    run.failure_site = site;
}

static bool fails_check;

void run_fails_check(uintptr_t pc)
{
    run_fails_at(pc);
    fails_check = true;
}

/* It may be in the way of all that comes after it. */
static void pass_check(const struct act *act)
{
    (void)act;
    if (fails_check)
        run_change_rules(RULE_UNCHECKED, 0);
}
ON(ACT_GOES_ON, pass_check);

void run_stop_at_limit(const char *limit)
{
    run.limit = limit;
    run_stop(STOP_CUT);
}

void run_change_rules(unsigned added, unsigned dropped)
{
    rules = (rules | added) & ~dropped;
    if (!steering.rules_are_fixed)
        run_stop(STOP_RESTART);
}

void explore_failing(enum failure kind)
{
    /* What led up to a crash may be the better thing to report, or be the explorer's own doing. */
    if (kind == FAILURE_FAULT && rule_holds(RULE_FOLLOWED) && run.active && acting() &&
        current->space && port_of(acting()))
        ports_drain(acting(), port_of(acting()), false);
    if (run.active) {
        tell(ACT_FAILING, acting(), kind);
        tell(ACT_REPORTS, acting(), kind);
    }
}
