/* The life of a process: made, ended, waited for, freed. */
#include <assert.h>
#include <kmalloc.h>
#include <process.h>
#include <sched.h>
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
    process->word_waiters =
        (wait_queue_t)WAIT_QUEUE_INITIALIZER(process->word_waiters, "a lock of the C library");
    process->child_ended =
        (wait_queue_t)WAIT_QUEUE_INITIALIZER(process->child_ended, "a child process to end");
    int pid = process->pid = thread_make(process, body, argument, thread);
    if (pid < 0) {
        kfree(process);
        return pid;
    }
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
        if (child->parent == parent && child->ended)
            process_free(child);
        else if (child->parent == parent)
            child->parent = NULL;
    }
}

void process_finish(struct process *process)
{
    struct job *job = process->job;

    explore_changes_everything();
    while (!list_empty(&process->threads))
        thread_free(container_of(process->threads.next, struct thread, process_link));
    disown_children(process);
    process->ended = true;
    if (process == job->first) {
        job->first = NULL;
        job->status = process->status;
    }
    if (process->parent) {
        explore_meets(&process->parent->child_ended);
        wait_claim_all(&process->parent->child_ended, 0);
    } else {
        process_free(process);
    }
    if (--job->processes == 0)
        wait_claim_all(&job->finished, 0);
}

/* Frees a child that has ended and returns its id; or 0 if the caller must wait. */
static int reap(int pid, int *status)
{
    int result = -E_BAD_PROC;

    explore_meets(&current->process->child_ended);
    list_for_each (child, &processes, struct process, link) {
        if (child->parent != current->process || (pid != 0 && child->pid != pid))
            continue;
        result = child->ended ? child->pid : 0;
        if (child->ended) {
            *status = child->status;
            process_free(child);
            break;
        }
    }
    return result;
}

int sys_wait(int pid, int *status, timeout_t timeout)
{
    int result, ignored;

    explore_point();
    core_lock(&sched_lock);
    do
        result = reap(pid, status ? status : &ignored);
    while (result == 0 &&
           (result = wait_block_locked(&current->process->child_ended, timeout)) == 0);
    core_unlock(&sched_lock);
    return result;
}

int sys_kill(int pid)
{
    int result = -E_BAD_PROC;

    explore_point();
    core_lock(&sched_lock);
    explore_changes_everything();
    list_for_each (process, &processes, struct process, link) {
        if (process->pid == pid && process->job == current->process->job) {
            process_end_locked(process, -E_KILLED);
            result = 0;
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
