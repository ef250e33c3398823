/* Jobs: running one, and stopping it for Ctrl-C, a deadlock or its time limit. */
#include <console_input.h>
#include <hpet.h>
#include <process.h>
#include <report.h>
#include <sched.h>
#include <sharing.h>
#include <stdio.h>
#include <timer.h>
#include <upcalls.h>

static struct job *foreground;

struct job *job_foreground(void)
{
    return foreground;
}

static int kernel_program_main(void *argument)
{
    struct job *job = argument;
    char *space[ARGUMENTS_SIZE / sizeof(char *)];
    char **argv = arguments_place(job->arguments, (char *)space + sizeof space);

    return current->process->status = job->program->main(job->arguments->count, argv);
}

static int kernel_program_start(struct job *job)
{
    struct thread *thread;

    core_lock(&sched_lock);
    int pid = process_make(job, kernel_program_main, job, &thread);
    if (pid > 0)
        sched_make_runnable(thread);
    core_unlock(&sched_lock);
    return pid;
}

/* The job goes in front of `outer`, the caller's own, which is NULL for the plan's thread. */
static int come_to_front(struct job *job, struct job *outer)
{
    core_lock(&sched_lock);
    bool may = foreground == outer && !(outer && outer->stopping);
    if (may) {
        job->outer = outer;
        foreground = job;
    }
    core_unlock(&sched_lock);
    return may ? 0 : -E_BUSY;
}

int job_run(struct job *job)
{
    job->finished = (wait_queue_t)WAIT_QUEUE_INITIALIZER(job->finished, "a program to end");
    if (come_to_front(job, current->process->job) != 0)
        return -E_BUSY;
    int pid = job->program ? kernel_program_start(job) : user_start(job);

    core_lock(&sched_lock);
    if (job->processes > 0)
        wait_block_locked(&job->finished,
                          (timeout_t){.deadline = TIME_NEVER, .flags = WAIT_UNKILLABLE});
    foreground = job->outer;
    core_unlock(&sched_lock);
    sharing_end(job);
    if (job->failure == FAILURE_NONE && job->status != job->passing_status) {
        report_begin(job->failure = FAILURE_EXIT);
        report_exit(job, job->status);
        report_end();
    }
    return pid < 0 ? pid : 0;
}

void job_stop(struct job *job, enum failure failure)
{
    if (job->failure == FAILURE_NONE)
        job->failure = failure;
    job->stopping = true;
    list_for_each (process, &processes, struct process, link) {
        if (process->job == job)
            process_end_locked(process, -E_KILLED);
    }
}

bool job_interrupt(void)
{
    if (!foreground || foreground->is_shell || foreground->program || exploring())
        return false;
    job_stop(foreground, FAILURE_STOPPED);
    return true;
}

/* Kernel threads cannot be made to end, and neither can those that a kill has already failed to. */
static void end_report_and_stop(struct job *job, enum failure failure)
{
    if (job->program || job->stopping)
        report_end_and_halt();
    report_end();
    job_stop(job, failure);
}

static bool any_thread_can_run(void)
{
    list_for_each (process, &processes, struct process, link) {
        list_for_each (thread, &process->threads, struct thread, process_link) {
            if (thread->state == THREAD_RUNNABLE)
                return true;
        }
    }
    return false;
}

void job_nothing_runs(void)
{
    if (thread_settler()) {
        wait_claim(thread_settler()->waiter, 0);
        return;
    }
    if (!foreground || timer_next_deadline() != TIME_NEVER || console_has_reader())
        return;
    report_begin(FAILURE_DEADLOCK);
    report_deadlock(foreground);
    end_report_and_stop(foreground, FAILURE_DEADLOCK);

    /* No timer is set while all CPUs idle, so unless the kills woke somebody, nothing ever will. */
    if (!any_thread_can_run()) {
        report_begin(FAILURE_DEADLOCK);
        cprintf("their waits cannot be ended even by a kill\n");
        report_end_and_halt();
    }
}

void job_check_time_limit(void)
{
    core_lock(&sched_lock);
    struct job *job = foreground;
    if (job && job->deadline && hpet_now() > job->deadline) {
        job->deadline += SECOND; /* in which to end */
        report_begin(FAILURE_TIMEOUT);
        cprintf("time-out: %s was still running at its time limit\n", job->arguments->text);
        report_threads(job);
        end_report_and_stop(job, FAILURE_TIMEOUT);
    }
    core_unlock(&sched_lock);
}
