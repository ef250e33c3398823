/* The life of a process: made, ended, waited for, freed. */
#include <assert.h>
#include <kmalloc.h>
#include <process.h>
#include <sched.h>
#include <sharing.h>
#include <space.h>
#include <string.h>
#include <wait.h>

list_link_t processes = LIST_INITIALIZER(processes);
struct process kernel_process = {.threads = LIST_INITIALIZER(kernel_process.threads)};
int process_count;

void process_start_init(int (*body)(void *))
{
    struct thread *thread;

    core_lock(&sched_lock);
    if (thread_make(&kernel_process, body, NULL, &thread) < 0)
        syncore_panic("no memory for the first thread");
    strcpy(thread->name, "init");
    sched_make_runnable(thread);
    core_unlock(&sched_lock);
}

int process_make(struct job *job, int (*body)(void *), void *argument, struct thread **thread)
{
    if (job->stopping)
        return -E_KILLED;
    if (process_count == PROCESSES_MAX)
        return -E_LIMIT;
    struct process *process = kzalloc(sizeof *process);
    if (!process)
        return -E_NO_MEM;
    process->job = job;
    list_init(&process->threads);
    signals_init(process);
    process->word_waiters =
        (wait_queue_t)WAIT_QUEUE_INITIALIZER(process->word_waiters, "a lock of the C library");
    process->child_ended =
        (wait_queue_t)WAIT_QUEUE_INITIALIZER(process->child_ended, "a child process to end");
    int pid = process->pid = thread_make(process, body, argument, thread);
    if (pid < 0) {
        kfree(process);
        return pid;
    }
    process->group = job->processes == 0 ? pid : current->process->group;
    list_push_back(&processes, &process->link);
    process_count++;
    if (job->processes++ == 0)
        job->first = process;
    return pid;
}

void process_end_locked(struct process *process, int status)
{
    if (process->ending || process->ended)
        return;
    process->ending = true;
    process->status = status;
    if (process == process->job->first)
        process->job->signal = process->signals.fatal;
    list_for_each (thread, &process->threads, struct thread, process_link)
        thread_mark_killed(thread);
    wait_claim_all(&process->word_waiters, -E_KILLED);
}

void process_end(struct process *process, int status, enum failure failure)
{
    core_lock(&sched_lock);
    process_end_locked(process, status);
    /* A child's fault is its parent's business; the first process's fails the job. */
    if (failure != FAILURE_NONE && process == process->job->first)
        job_stop(process->job, failure);
    core_unlock(&sched_lock);
}

void process_release(struct process *process)
{
    handles_close_all(&process->handles);
    core_lock(&sched_lock); /* a report may be reading its stacks */
    struct address_space *space = process->space;
    process->space = NULL;
    core_unlock(&sched_lock);
    if (space)
        space_destroy(space);
}

static void process_free(struct process *process)
{
    list_remove(&process->link);
    process_count--;
    kfree(process);
}

static void disown_children(struct process *parent)
{
    for (list_link_t *link = processes.next, *next; link != &processes; link = next) {
        struct process *child = container_of(link, struct process, link);

        next = link->next;
        if (child->parent != parent)
            continue;
        child->parent = NULL;
        if (child->ended)
            process_free(child);
        else if (child->signals.when_orphaned != 0)
            signals_post(child, 0, (struct signal_note){.number = child->signals.when_orphaned});
    }
}

void process_finish(struct process *process)
{
    struct job *job = process->job;

    explore_disturbs(DISTURBS_BY_EXIT, NULL);
    while (!list_empty(&process->threads))
        thread_free(container_of(process->threads.next, struct thread, process_link));
    disown_children(process);
    process->ended = true;
    if (process == job->first) {
        job->first = NULL;
        job->status = process->status;
    }
    if (process->parent) {
        explore_uses(&process->parent->child_ended, USE_IN_TURN);
        wait_claim_all(&process->parent->child_ended, 0);
    }
    signals_finish(process);
    sharing_note_ending(job);
    if (!process->parent || (process->parent->signals.ignored & SIGNAL_BIT(SIGNAL_CHILD)))
        process_free(process);
    if (--job->processes == 0)
        wait_claim_all(&job->finished, 0);
}

/* In `options`, beside those of sys_wait_status. */
enum { AS_LINUX_DOES = 1 };

static bool has_news(const struct process *child, int options)
{
    int news = child->signals.news;

    return news != 0 && (options & (news == STATUS_CONTINUED ? REPORT_CONTINUED : REPORT_STOPPED));
}

/* Returns the id of a child to report, and frees it if it has ended; 0 if the caller must wait. */
static int reap(int pid, int options, int *status)
{
    int result = -E_BAD_PROC;

    explore_uses(&current->process->child_ended, USE_IN_TURN);
    list_for_each (child, &processes, struct process, link) {
        if (child->parent != current->process || !process_matches(child, pid))
            continue;
        result = child->ended || has_news(child, options) ? child->pid : 0;
        if (child->ended) {
            *status = options & AS_LINUX_DOES ? signals_wait_status(child) : child->status;
            process_free(child);
        } else if (result != 0) {
            *status = child->signals.news;
            child->signals.news = 0;
        }
        if (result != 0)
            break;
    }
    return result;
}

static int wait_for_child(int pid, int options, int *status, timeout_t timeout)
{
    int result;

    explore_gathers(pid == 0 ? 0 : -1, timeout);
    explore_point();
    core_lock(&sched_lock);
    do
        result = reap(pid, options, status);
    while (result == 0 &&
           (result = wait_block_locked(&current->process->child_ended, timeout)) == 0);
    core_unlock(&sched_lock);
    return result;
}

int sys_wait(int pid, int *status, timeout_t timeout)
{
    int ignored;

    return pid < 0 ? -E_BAD_PROC : wait_for_child(pid, 0, status ? status : &ignored, timeout);
}

int sys_wait_status(int pid, int options, int *status, timeout_t timeout)
{
    return wait_for_child(pid, options | AS_LINUX_DOES, status, timeout);
}

int sys_kill(int pid)
{
    int result = -E_BAD_PROC;

    explore_point();
    core_lock(&sched_lock);
    explore_disturbs(DISTURBS_ALL, NULL);
    list_for_each (process, &processes, struct process, link) {
        if (process->pid == pid && process->job == current->process->job) {
            result = signals_post(process, 0, (struct signal_note){.number = SIGNAL_KILL});
        }
    }
    core_unlock(&sched_lock);
    return result;
}

int sys_exit(int status)
{
    explore_point();
    process_end(current->process, status, FAILURE_NONE);
    return 0; /* the thread ends on its way back to user mode */
}

int sys_getpid(void)
{
    return current->process->pid;
}

int sys_getppid(void)
{
    const struct process *self = current->process;

    core_lock(&sched_lock);
    int pid = self->parent ? self->parent->pid : self != self->job->first;
    core_unlock(&sched_lock);
    return pid;
}
