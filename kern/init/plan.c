#include <assert.h>
#include <boot_info.h>
#include <console.h>
#include <hpet.h>
#include <layout.h>
#include <observe.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <stdio.h>
#include <string.h>
#include <syscall.h>
#include <timer.h>

static const char shell_plan[] = "arg=shell\0shell=1\0";

static int job_number;

static const char *next_word(const char *word)
{
    return word + strlen(word) + 1;
}

/* The value of the first `key` from `word` on, within one job. */
static const char *find(const char *word, const char *key)
{
    size_t length = strlen(key);

    for (; *word; word = next_word(word))
        if (strncmp(word, key, length) == 0 && word[length] == '=')
            return word + length + 1;
    return NULL;
}

const char *plan_text(const struct job *job, const char *key)
{
    return job->plan ? find(job->plan, key) : NULL;
}

uint64_t plan_number(const struct job *job, const char *key, uint64_t otherwise)
{
    const char *digit = plan_text(job, key);
    uint64_t number = 0;

    if (!digit)
        return otherwise;
    for (; *digit >= '0' && *digit <= '9'; digit++)
        number = 10 * number + (*digit - '0');
    return number;
}

void plan_mark_end(enum failure failure, int status)
{
    mark("end", "\"job\":%d,\"kind\":\"%s\",\"status\":%d,\"ms\":%d", job_number,
         failure_name(failure), status, (int)(hpet_now() / MILLISECOND));
}

static void check_for_leaks(struct job *job, const struct usage *before)
{
    struct usage after = system_usage();
    int allocations = after.allocations - before->allocations, pages = after.pages - before->pages;
    int threads = after.threads - before->threads;

    if (job->failure != FAILURE_NONE || (allocations == 0 && pages == 0 && threads == 0))
        return;
    report_begin(FAILURE_LEAK);
    cprintf("leak: %d allocations, %d pages and %d threads were never freed\n", allocations, pages,
            threads);
    report_end();
    job->failure = FAILURE_LEAK;
}

static void run(const char *plan)
{
    static LASTING struct arguments arguments;
    struct job job = {.plan = plan, .arguments = &arguments};
    nanos_t limit = (nanos_t)plan_number(&job, "limit_ms", 0) * MILLISECOND;

    mark("begin", "\"job\":%d", job_number);
    arguments_init(&arguments);
    for (const char *word = plan; (word = find(word, "arg")); word = next_word(word))
        if (arguments_add(&arguments, word) != 0)
            syncore_panic("the arguments are longer than %d bytes", ARGUMENTS_SIZE);
    if (plan_text(&job, "kernel"))
        job.program = kernel_program((int)plan_number(&job, "kernel", 0));
    job.passing_status = (int)plan_number(&job, "status", 0);
    job.is_shell = plan_number(&job, "shell", 0);
    job.shows_shared = plan_number(&job, "save", 0);
    timer_vary_slices((uint32_t)plan_number(&job, "seed", 0));
    observe_job(&job);
    if (!explore_job(&job)) {
        struct usage before = system_usage();

        job.deadline = limit ? time_after(limit) : 0;
        int result = job_run(&job);
        if (result != 0)
            syncore_panic("cannot run %s: %s", arguments.text, error_text(result));
        if (!job.program || plan_number(&job, "leaks", 0))
            check_for_leaks(&job, &before);
    }
    plan_mark_end(job.failure, job.status);
}

int plan_run(void *unused)
{
    const struct module *module = module_find("plan");
    const char *plan = module ? (const char *)module->start : shell_plan;
    const char *end = plan + (module ? module->size : sizeof shell_plan);

    (void)unused;
    mark("ready", "\"cpus\":%d", cpu_count);
    for (; plan < end && *plan; plan++, job_number++) {
        run(plan);
        while (*plan)
            plan = next_word(plan);
    }
    power_off();
}
