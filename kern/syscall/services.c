/* The system calls that are neither a primitive's own nor about the life of a process. */
#include <console.h>
#include <console_input.h>
#include <kmalloc.h>
#include <monitor.h>
#include <page.h>
#include <process.h>
#include <report.h>
#include <sched.h>
#include <stack.h>
#include <stdio.h>
#include <string.h>
#include <syscall.h>
#include <user_memory.h>
#include <wait.h>

int sys_grow_heap(int size, uintptr_t *start)
{
    return size < 0 ? -E_INVAL : space_grow_heap(current->space, size, start);
}

int sys_write(uintptr_t buffer, int size)
{
    size = size > WRITE_MAX ? WRITE_MAX : size;
    int result = size < 0 ? -E_INVAL : user_readable(buffer, size);
    if (result != 0)
        return result;
    explore_user_access(buffer, size, false);
    console_write((const char *)buffer, size);
    return size;
}

int sys_read(uintptr_t buffer, int size, timeout_t timeout)
{
    int result = size < 0 ? -E_INVAL : user_writable(buffer, size);

    return result != 0 || size == 0 ? result : console_read((char *)buffer, size, timeout);
}

int sys_console_is_terminal(void)
{
    return (boot.input_is_terminal ? CONSOLE_INPUT_IS_TERMINAL : 0) |
           (boot.output_is_terminal ? CONSOLE_OUTPUT_IS_TERMINAL : 0);
}

int sys_fail(int kind, uintptr_t message)
{
    char text[2048];

    if (kind <= FAILURE_NONE || kind > FAILURE_UNWRITTEN)
        kind = FAILURE_ASSERTION;
    if (user_string(message, text, sizeof text) < 0)
        strcpy(text, "failed, with a bad pointer for a message");
    core_lock(&sched_lock);
    if (!current->process->job->stopping) { /* what goes wrong after the first failure is noise */
        report_begin(kind);
        cprintf("%s\n", text);
        report_backtrace();
        report_end();
        job_stop(current->process->job, kind);
    }
    core_unlock(&sched_lock);
    return 0; /* the thread ends on its way back to user mode */
}

int sys_invariant_broken(monitor_t *m)
{
    struct job *job = current->process->job;

    core_lock(&sched_lock);
    if (!job->stopping) {
        report_invariant(&m->object);
        report_end();
        job_stop(job, FAILURE_ASSERTION);
    }
    core_unlock(&sched_lock);
    return 0; /* the thread ends on its way back to user mode */
}

int sys_run_job(uintptr_t argv)
{
    struct arguments arguments;
    struct job job = {.arguments = &arguments, .deadline = current->process->job->deadline};

    if (!current->process->job->is_shell)
        return -E_DENIED;
    int result = user_arguments(argv, &arguments);
    if (result == 0)
        result = job_run(&job);
    return result != 0 ? result : (int)job.failure;
}

int sys_program_name(int index, uintptr_t name)
{
    char text[NAME_SIZE] = "";

    if (index < 0 || index >= boot.module_count)
        return -E_NOT_FOUND;
    snprintf(text, sizeof text, "%.*s", NAME_SIZE - 1, boot.modules[index].name);
    return user_copy_out(name, text, sizeof text);
}

static struct thread *next_thread(int after)
{
    struct thread *next = NULL;

    list_for_each (process, &processes, struct process, link) {
        list_for_each (thread, &process->threads, struct thread, process_link) {
            if (thread->pid > after && (!next || thread->pid < next->pid))
                next = thread;
        }
    }
    return next;
}

int sys_thread_info(int after, uintptr_t address)
{
    static const char *const states[] = {"runnable", "running", "blocked", "ended"};
    struct thread_info info = {0};

    core_lock(&sched_lock);
    struct thread *thread = next_thread(after);
    if (thread) {
        info.id = thread->pid;
        info.pid = thread->process->pid;
        info.priority = thread->priority;
        strcpy(info.name, thread->name);
        strcpy(info.state, states[thread->state]);
        if (thread->waiter)
            describe_wait(thread->waiter, info.waits_for, sizeof info.waits_for);
    }
    core_unlock(&sched_lock);
    return thread ? user_copy_out(address, &info, sizeof info) : -E_BAD_PROC;
}

struct usage system_usage(void)
{
    core_lock(&sched_lock);
    struct usage usage = {
        .cpus = cpu_count,
        .threads = thread_count,
        .processes = process_count,
        .pages = pages_in_use() - stack_pool_pages(),
        .allocations = kmalloc_count(),
        .switches = sched_switches,
        .preemptions = sched_preemptions,
    };
    core_unlock(&sched_lock);
    return usage;
}

int sys_usage(uintptr_t address)
{
    struct usage usage = system_usage();

    return user_copy_out(address, &usage, sizeof usage);
}

/* One queue serves all the words of a process: its library has only a few locks. A killed thread
 * needs those even to end, so it waits like any other; only the end of the process stops it. */
int sys_word_wait(uintptr_t word, int expected)
{
    timeout_t patience = {.deadline = TIME_NEVER, .flags = WAIT_UNKILLABLE};
    int result = word % sizeof expected != 0 ? -E_FAULT : user_readable(word, sizeof expected);

    if (result != 0)
        return result;
    core_lock(&sched_lock);
    explore_uses(&current->process->word_waiters, USE_CHANGE);
    if (*(volatile int *)word == expected && !current->process->ending)
        result = wait_block_locked(&current->process->word_waiters, patience);
    core_unlock(&sched_lock);
    if (current->process->ending) /* the holder may be gone, so there is nothing to go back for */
        thread_exit(-E_KILLED);
    return result;
}

int sys_word_wake(uintptr_t word)
{
    (void)word;
    explore_uses(&current->process->word_waiters, USE_CHANGE);
    core_lock(&sched_lock);
    wait_claim_all(&current->process->word_waiters, 0);
    core_unlock(&sched_lock);
    return 0;
}

int sys_time_now(nanos_t *now)
{
    *now = time_now();
    return 0;
}

int sys_time_after(nanos_t duration, nanos_t *time)
{
    *time = time_after(duration);
    return 0;
}
