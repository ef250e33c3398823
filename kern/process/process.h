/* Threads belong to processes, and processes to jobs. A job is one run of a program, with all that
 * it forks. Everything here is guarded by sched_lock unless it says otherwise. */
#pragma once

#include <arguments.h>
#include <handle.h>
#include <kernel_program.h>
#include <signals.h>
#include <system_calls.h>
#include <tcb.h>
#include <thread.h>

struct job {
    /* Set by whoever runs it. */
    const struct arguments *arguments;
    const struct kernel_program *program; /* NULL for a user program */
    const char *plan;
    nanos_t deadline; /* or 0 */
    bool is_shell;
    int passing_status; /* 0, unless the plan says otherwise */
    bool shows_shared;  /* tell the host where its shared memory is */

    /* How it ended. */
    enum failure failure;
    int status;
    int signal; /* that ended its first process, or 0 */

    struct job *outer; /* the shell's */
    struct process *first;
    int processes; /* that have not ended */
    bool stopping;
    wait_queue_t finished;

    struct address_space *shared; /* its shared memory, or NULL */
    struct handle_table handles;  /* of the objects there; has its own lock */
};

struct process {
    int pid; /* the id of its first thread */
    struct job *job;
    struct address_space *space; /* NULL for a kernel program */
    struct handle_table handles; /* has its own lock */
    list_link_t link;            /* in `processes` */

    list_link_t threads;
    int live_threads, threads_made;
    uint32_t stacks_in_use[THREADS_MAX / 32];
    wait_queue_t word_waiters;

    int group;              /* a process's id, shared by those that get signals together */
    struct process *parent; /* NULL if nobody will wait for it */
    wait_queue_t child_ended;
    bool ending, ended;
    int status;
    struct process_signals signals;
};

extern list_link_t processes;
extern struct process kernel_process; /* of the idle threads and the one that runs the plan */
extern int process_count, thread_count;

/* thread.c */

/* With sched_lock held: makes a thread that will run `body(argument)` once it is made runnable.
 * Returns its id, -E_LIMIT or -E_NO_MEM. */
int thread_make(struct process *process, int (*body)(void *), void *argument,
                struct thread **thread);

/* With sched_lock held. thread_find_own looks only in the caller's process. */
struct thread *thread_find(int id);
struct thread *thread_find_own(int id);
void thread_free(struct thread *thread);

/* With sched_lock held: thread_kill. */
void thread_mark_killed(struct thread *thread);

/* With sched_lock held: ends the thread's waits that have the flag, until `alerts` is cleared. */
void thread_alert(struct thread *thread, int flag);

/* With sched_lock held: gives the thread a schedule of <posix_calls.h>. */
int thread_set_schedule(struct thread *thread, intptr_t schedule);

static inline bool schedule_is_valid(int schedule)
{
    return (unsigned)(schedule & ~SCHEDULE_UNSLICED) <= PRIORITY_MAX;
}

/* thread_control.c. With sched_lock held: the first thread in thread_settle, or NULL. */
struct thread *thread_settler(void);

/* process.c */

void process_start_init(int (*body)(void *));

/* Makes a process in `job`, whose first thread will run `body(argument)`. Needs sched_lock. */
int process_make(struct job *job, int (*body)(void *), void *argument, struct thread **thread);

/* Has every thread of the process end as soon as it can. The first status given stands. */
void process_end(struct process *process, int status, enum failure failure);
void process_end_locked(struct process *process, int status);

/* Whether `selector` means the process: its id, its group negated, or 0 for any. */
static inline bool process_matches(const struct process *process, int selector)
{
    return selector == 0 || selector == process->pid || selector == -process->group;
}

/* Called by the last thread of a process as it ends: first without sched_lock, then with it. */
void process_release(struct process *process);
void process_finish(struct process *process);

/* user.c: starts the job's first process. */
int user_start(struct job *job);

/* job.c */

/* Runs the job and sleeps until it is over. Returns an error if it could not be started. */
int job_run(struct job *job);

/* The innermost job that is running, or NULL. */
struct job *job_foreground(void);

/* With sched_lock held: records the failure, and ends every process of the job. */
void job_stop(struct job *job, enum failure failure);

/* With sched_lock held: Ctrl-C. Returns false if there is no job for it to stop. */
bool job_interrupt(void);

/* At each timer interrupt, without sched_lock: stops the job in front if its time is up. */
void job_check_time_limit(void);
