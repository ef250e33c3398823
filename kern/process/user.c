/* The ways into user mode: a job's first process, fork, exec and a new thread. */
#include <layout.h>
#include <process.h>
#include <sched.h>
#include <segments.h>
#include <space.h>
#include <stdio.h>
#include <string.h>
#include <trap_frame.h>
#include <upcalls.h>
#include <user.h>
#include <user_memory.h>
#include <x86.h>

_Static_assert(THREAD_STACK_SIZE == USER_STACK_SLOT - USER_STACK_GUARD, "programs are told this");
_Static_assert(LARGE_STACK_SIZE == USER_LARGE_SLOT - USER_STACK_GUARD, "and this");
_Static_assert(USER_STACKS + 1U * THREADS_MAX * USER_STACK_SLOT == USER_LARGE_STACKS,
               "layout.h must leave a stack for every thread");
_Static_assert(USER_LARGE_STACKS + 1U * LARGE_STACKS * USER_LARGE_SLOT == USER_MAIN_STACK,
               "and as many large ones as programs are told");

uintptr_t user_stack_top(int slot)
{
    return slot == MAIN_STACK    ? USER_END
           : slot < LARGE_STACKS ? USER_LARGE_STACKS + (slot + 1U) * USER_LARGE_SLOT
                                 : USER_STACKS + (slot + 1U) * USER_STACK_SLOT;
}

/* A forked child inherits its parent's stacks as taken, so these can run out before threads do. */
static int user_stack_alloc(struct process *process)
{
    for (size_t word = 0; word < ARRAY_SIZE(process->stacks_in_use); word++) {
        uint32_t free = ~process->stacks_in_use[word];

        if (free) {
            process->stacks_in_use[word] |= free & -free;
            return (int)(32 * word) + __builtin_ctz(free);
        }
    }
    return -E_LIMIT;
}

static void release_stack(struct process *process, int slot)
{
    process->stacks_in_use[slot / 32] &= ~(1U << slot % 32);
}

void user_stack_free(struct thread *thread)
{
    /* The explorer finds a late use of a stack only if no other thread gets it. */
    if (thread->user_stack != MAIN_STACK && !exploring())
        release_stack(thread->process, thread->user_stack);
}

/* Sets the caller's user registers as if `entry(first, second, third)` had been called on the stack
 * below `top`, which is mapped. */
static void prepare_call(struct trap_frame *frame, uintptr_t entry, uintptr_t top, uintptr_t first,
                         uintptr_t second, uintptr_t third)
{
    uintptr_t *stack = (uintptr_t *)ROUND_DOWN(top - 3 * sizeof *stack, 16) - 1;

    stack[0] = 0; /* the return address */
    stack[1] = first;
    stack[2] = second;
    stack[3] = third;
    *frame = (struct trap_frame){
        .eip = entry,
        .esp = (uintptr_t)stack,
        .eflags = EFLAGS_ALWAYS | EFLAGS_INTERRUPTS,
        .cs = USER_CODE,
        .ss = USER_DATA,
        .ds = USER_DATA,
        .es = USER_DATA,
        .gs = THREAD_SEGMENT,
    };
}

static void prepare_main(const struct arguments *arguments)
{
    uintptr_t argv = (uintptr_t)arguments_place(arguments, (char *)USER_END);

    prepare_call(current->frame, current->space->entry, argv, arguments->count, argv,
                 current->process->job->shared != NULL);
}

/* The body of every user thread but a job's first. Its argument only says what kind of thread it
 * is: the library gives the function that it is to run. */
static int resume(void *unused)
{
    (void)unused;
    if (current->process->ending)
        return -E_KILLED;
    sse_reset();
    trap_resume(current->frame);
}

static int start_main(void *arguments)
{
    prepare_main(arguments);
    return resume(NULL);
}

/* Makes a space with the program in it, and the page that its arguments will go in. */
static int load(const char *name, struct address_space **space)
{
    const struct module *module = module_find(name);
    int result = module ? space_load(module, space) : -E_NOT_FOUND;

    if (result == 0 && (result = space_prepare(*space, USER_END - 1, 1, true)) != 0)
        space_destroy(*space);
    return result;
}

int user_start(struct job *job)
{
    struct address_space *space;
    struct thread *thread;
    int result = load(job->arguments->text, &space);

    if (result != 0)
        return result;
    core_lock(&sched_lock);
    int pid = process_make(job, start_main, (void *)job->arguments, &thread);
    if (pid > 0) {
        thread->space = thread->process->space = space;
        sched_make_runnable(thread);
    }
    core_unlock(&sched_lock);
    if (pid < 0)
        space_destroy(space);
    return pid;
}

static int start_child(struct address_space *space, const struct handle_table *handles)
{
    struct thread *self = current, *thread;

    core_lock(&sched_lock);
    int pid = process_make(self->process->job, resume, NULL, &thread);
    if (pid > 0) {
        struct process *child = thread->process;

        thread->space = child->space = space;
        child->handles = *handles;
        child->parent = self->process;
        child->signals.caught = self->process->signals.caught;
        child->signals.ignored = self->process->signals.ignored;
        child->signals.entry = self->process->signals.entry;
        memcpy(child->stacks_in_use, self->process->stacks_in_use, sizeof child->stacks_in_use);
        thread->user_stack = self->user_stack;
        thread->thread_pointer = self->thread_pointer;
        snprintf(thread->name, sizeof thread->name, "process-%d", pid);
        *thread->frame = *self->frame;
        thread->frame->eax = 0;
        sched_make_runnable(thread);
    }
    core_unlock(&sched_lock);
    return pid;
}

int sys_fork(void)
{
    struct handle_table handles;

    explore_point();
    explore_disturbs(DISTURBS_BY_FORK, NULL);
    struct address_space *space = space_copy(current->space);
    if (!space)
        return -E_NO_MEM;
    int result = handles_copy(&current->process->handles, &handles);
    if (result == 0 && (result = start_child(space, &handles)) < 0)
        handles_close_all(&handles);
    if (result < 0)
        space_destroy(space);
    return result;
}

static int replace_program(const char *name, const struct arguments *arguments)
{
    struct process *process = current->process;
    struct address_space *old = process->space, *space;

    if (process->live_threads > 1 || current->held)
        return -E_BUSY;
    int result = load(name, &space);
    if (result != 0)
        return result;
    explore_exec();
    core_lock(&sched_lock);
    memset(process->stacks_in_use, 0, sizeof process->stacks_in_use);
    current->user_stack = MAIN_STACK;
    current->thread_pointer = 0;
    process->signals.caught = 0;
    signals_route(process);
    sched_set_space(process->space = space);
    core_unlock(&sched_lock);
    space_destroy(old);
    handles_close_all(&process->handles);
    prepare_main(arguments);
    sse_reset();
    return 0;
}

int sys_exec(uintptr_t name, uintptr_t argv)
{
    char program[MODULE_NAME_SIZE];
    struct arguments arguments;
    int result = user_string(name, program, sizeof program);

    if (result >= 0)
        result = user_arguments(argv, &arguments);
    return result < 0 ? result : replace_program(program, &arguments);
}

int sys_thread_start(uintptr_t entry, uintptr_t first, uintptr_t second, int schedule, uintptr_t id)
{
    struct process *process = current->process;
    struct thread *thread;

    if (schedule != SCHEDULE_INHERITED && !schedule_is_valid(schedule))
        return -E_INVAL;
    if (id && user_writable(id, sizeof(int)) != 0)
        return -E_FAULT;
    core_lock(&sched_lock);
    int slot = user_stack_alloc(process);
    int result = slot < 0 ? slot : space_prepare(process->space, user_stack_top(slot) - 1, 1, true);
    if (result == 0)
        result = thread_make(process, resume, (void *)first, &thread);
    if (result > 0) {
        thread->user_stack = slot;
        prepare_call(thread->frame, entry, user_stack_top(slot), first, second, 0);
        if (id)
            memcpy((void *)id, &result, sizeof result);
        sched_make_runnable(thread);
        if (schedule != SCHEDULE_INHERITED)
            thread_set_schedule(thread, schedule);
    } else if (slot >= 0) {
        release_stack(process, slot);
    }
    core_unlock(&sched_lock);
    if (id && result > 0) /* POSIX does not promise that the new thread can see it */
        explore_user_access(id, sizeof result, true);
    return result;
}

int sys_thread_create(uintptr_t entry, uintptr_t argument)
{
    return sys_thread_start(entry, argument, 0, SCHEDULE_INHERITED, 0);
}

int sys_thread_exit(int status)
{
    thread_exit(status);
}

int sys_set_thread_pointer(uintptr_t base)
{
    core_lock(&sched_lock);
    current->thread_pointer = base;
    sched_set_space(current->space);
    core_unlock(&sched_lock);
    return 0;
}
