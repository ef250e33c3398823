/* The life of a thread: made, run, ended, joined, freed. */
#include <object.h>
#include <process.h>
#include <sched.h>
#include <stack.h>
#include <string.h>
#include <trap_frame.h>
#include <user.h>
#include <wait.h>

enum { BUCKETS = 128, TCB_SPACE = ROUND_UP(sizeof(struct thread), 16) };

int thread_count;

static struct thread *by_id[BUCKETS];
static int last_id;

struct thread *thread_find(int id)
{
    struct thread *thread = by_id[(unsigned)id % BUCKETS];

    while (thread && thread->pid != id)
        thread = thread->next_by_id;
    return thread;
}

struct thread *thread_find_own(int id)
{
    struct thread *thread = thread_find(id);

    return thread && thread->process == current->process ? thread : NULL;
}

/* A process keeps its first thread's id after that thread has gone. */
static bool id_is_taken(int id)
{
    list_for_each (process, &processes, struct process, link) {
        if (process->pid == id)
            return true;
    }
    return thread_find(id) != NULL;
}

static int new_id(void)
{
    do
        last_id = last_id % INT32_MAX + 1;
    while (id_is_taken(last_id));
    return last_id;
}

/* "main", then "thread-1", "thread-2", and so on. */
static void name_by_number(char *name, int number)
{
    static const char prefix[] = "thread-";
    char digits[12], *digit = digits + sizeof digits - 1;

    if (number == 0) {
        strcpy(name, "main");
        return;
    }
    for (*digit = '\0'; number > 0; number /= 10)
        *--digit = (char)('0' + number % 10);
    strcpy(strcpy(name, prefix) + sizeof prefix - 1, digit);
}

static NORETURN void thread_start(void)
{
    sched_enter_thread();
    thread_exit(current->body(current->argument));
}

/* The stack is made to look as if the thread had been switched out just before thread_start.
 * Above that there is room for a user thread's registers. */
static void prepare_stack(struct thread *thread)
{
    thread->frame = (struct trap_frame *)thread - 1;
    uintptr_t *return_address = (uintptr_t *)thread->frame - 1;
    struct switch_frame *frame = (struct switch_frame *)return_address - 1;

    *return_address = 0;
    *frame = (struct switch_frame){OFF_FOR_CORE_LOCK, .eip = (uintptr_t)thread_start};
    thread->saved_stack = (uintptr_t *)frame;
}

int thread_make(struct process *process, int (*body)(void *), void *argument, struct thread **made)
{
    if (thread_count == THREADS_MAX)
        return -E_LIMIT;
    char *top = stack_alloc();
    if (!top)
        return -E_NO_MEM;
    struct thread *thread = *made = (struct thread *)(top - TCB_SPACE);
    int priority = current->pid ? current->base_priority : PRIORITY_DEFAULT;

    *thread = (struct thread){
        .pid = new_id(),
        .process = process,
        .body = body,
        .argument = argument,
        .space = process->space,
        .user_stack = MAIN_STACK,
        .base_priority = priority,
        .priority = priority,
        .killed = process->ending,
        .unsliced = current->unsliced,
        .alerts = current->alerts & WAIT_ENDINGS,
        .signal_due = process->signals.stopped,
        .signals_blocked = current->signals_blocked,
        .lenders = LIST_INITIALIZER(thread->lenders),
        .parking = WAIT_QUEUE_INITIALIZER(thread->parking, "an unpark"),
        .ending = WAIT_QUEUE_INITIALIZER(thread->ending, "the end of"),
    };
    thread->ending.subject = thread;
    name_by_number(thread->name, process->threads_made++ & INT32_MAX);
    prepare_stack(thread);
    thread->next_by_id = by_id[thread->pid % BUCKETS];
    by_id[thread->pid % BUCKETS] = thread;
    list_push_back(&process->threads, &thread->process_link);
    process->live_threads++;
    thread_count++;
    observe(EVENT_CREATE, NULL, thread);
    return thread->pid;
}

void thread_free(struct thread *thread)
{
    struct thread **link = &by_id[thread->pid % BUCKETS];

    while (*link != thread)
        link = &(*link)->next_by_id;
    *link = thread->next_by_id;
    list_remove(&thread->process_link);
    thread_count--;
    stack_free((char *)thread + TCB_SPACE);
}

int thread_create(int (*body)(void *), void *arg)
{
    struct thread *thread;

    explore_system_call(DEED_OTHER);
    core_lock(&sched_lock);
    int id = thread_make(current->process, body, arg, &thread);
    if (id > 0)
        sched_make_runnable(thread);
    core_unlock(&sched_lock);
    return id;
}

void thread_exit(int status)
{
    struct thread *self = current;
    struct process *process = self->process;

    if (interrupts_off() >= OFF_FOR_SPINLOCK)
        sync_rule_broken(NULL, "ended while holding a spinlock, or in an interrupt handler");
    sync_abandon_all();
    explore_ending(status);
    core_lock(&sched_lock);
    user_stack_free(self);
    self->space = NULL; /* the next thread may well want the same, so the CPU keeps it for now */
    bool last = process->live_threads == 1;
    if (last) { /* then nobody else can add a thread, so we may let go of the lock */
        sched_set_space(NULL);
        core_unlock(&sched_lock);
        process_release(process);
        core_lock(&sched_lock);
    }
    observe(EVENT_EXIT, NULL, NULL);
    process->live_threads--;
    self->status = status;
    self->state = THREAD_ENDED;
    wait_claim_all(&self->ending, 0);
    if (!last && process->signals.pending_count > 0)
        signals_thread_ends(self);
    if (last)
        process_finish(process);
    else if (self->detached)
        thread_free(self);
    sched_switch();
    __builtin_unreachable();
}

/* Finds a thread that may yet be joined or detached. */
static int find_joinable(int id, struct thread **thread)
{
    explore_uses(THREAD_ID_PLACE(id), USE_CHANGE);
    if (!(*thread = thread_find_own(id)))
        return -E_BAD_PROC;
    return (*thread)->detached || (*thread)->has_joiner ? -E_INVAL : 0;
}

int thread_join_timed(int id, int *status, timeout_t timeout)
{
    struct thread *thread;

    if (id == current->pid)
        return -E_DEADLOCK;
    if (!current->space)
        explore_system_call(DEED_OTHER);
    explore_gathers(id, timeout);
    if (timeout.deadline != TIME_NEVER || (timeout.flags & WAIT_INTERRUPTIBLE))
        explore_point();
    core_lock(&sched_lock);
    int result = find_joinable(id, &thread);
    if (result == 0) {
        thread->has_joiner = true;
        explore_join(thread, timeout);
        if (thread->state != THREAD_ENDED)
            result = wait_block_locked(&thread->ending, timeout);
        thread->has_joiner = false;
    }
    int ended_with = result == 0 ? thread->status : 0;
    explore_uses(THREAD_ID_PLACE(id), USE_CHANGE);
    if (result == 0)
        thread_free(thread);
    core_unlock(&sched_lock);
    if (result == 0 && status)
        *status = ended_with;
    return result;
}

int thread_detach(int id)
{
    struct thread *thread;

    core_lock(&sched_lock);
    int result = find_joinable(id, &thread);
    if (result == 0 && thread->state == THREAD_ENDED)
        thread_free(thread);
    else if (result == 0)
        thread->detached = true;
    core_unlock(&sched_lock);
    return result;
}
