/* The system calls for signals, and the way into a handler. */
#include <explore_hooks.h>
#include <sched.h>
#include <sharing.h>
#include <trap_frame.h>
#include <user_memory.h>
#include <wait.h>

#define UNSTOPPABLE (SIGNAL_BIT(SIGNAL_KILL) | SIGNAL_BIT(SIGNAL_STOP))

enum { HANDLER_ROOM = 2048 }; /* the stack that the library needs to start one */

static wait_queue_t takers = WAIT_QUEUE_INITIALIZER(takers, "a signal");

static int send(int id, struct signal_note note)
{
    int result = -E_BAD_PROC;

    if (note.code == SENT_TO_THREAD) {
        const struct thread *thread = thread_find_own(id);

        if (!thread || thread->state == THREAD_ENDED || note.number == 0)
            return thread ? 0 : -E_BAD_PROC;
        return signals_post(current->process, id, note);
    }
    list_for_each (process, &processes, struct process, link) {
        if (process_matches(process, id) && process->job == current->process->job)
            result = note.number == 0 ? 0 : signals_post(process, 0, note);
    }
    return result;
}

int sys_signal_send(int id, int number, int code, int value)
{
    if (number < 0 || number > SIGNAL_MAX)
        return -E_INVAL;
    explore_point();
    core_lock(&sched_lock);
    explore_disturbs(DISTURBS_ALL, NULL);
    int result = send(id, (struct signal_note){number, code, current->process->pid, value});
    core_unlock(&sched_lock);
    return result;
}

int sys_process_group(int pid, int group)
{
    int result = -E_BAD_PROC;

    explore_point();
    core_lock(&sched_lock);
    if (group > 0)
        explore_disturbs(DISTURBS_ALL, NULL);
    list_for_each (process, &processes, struct process, link) {
        if (process->pid == pid && process->job == current->process->job)
            result = process->group = group > 0 ? group : process->group;
    }
    core_unlock(&sched_lock);
    return result;
}

/* Begins a call that looks at the signals of the caller's process, or changes them. */
static struct process_signals *begin(void)
{
    explore_point();
    explore_uses(&current->process->signals, USE_CHANGE);
    core_lock(&sched_lock);
    return &current->process->signals;
}

static int end(int result)
{
    signals_route(current->process);
    core_unlock(&sched_lock);
    return result;
}

int sys_signal_action(int number, enum signal_action action, uintptr_t entry)
{
    if (number < 1 || number > SIGNAL_MAX || (unsigned)action > SIGNAL_AS_BEFORE ||
        ((SIGNAL_BIT(number) & UNSTOPPABLE) && action != SIGNAL_AS_BEFORE))
        return -E_INVAL;
    struct process_signals *signals = begin();
    signal_set_t bit = SIGNAL_BIT(number);
    int previous = signals->caught & bit    ? SIGNAL_CATCH
                   : signals->ignored & bit ? SIGNAL_IGNORE
                                            : SIGNAL_DEFAULT;

    if (action != SIGNAL_AS_BEFORE) {
        signals->caught = (signals->caught & ~bit) | (action == SIGNAL_CATCH ? bit : 0);
        signals->ignored = (signals->ignored & ~bit) | (action == SIGNAL_IGNORE ? bit : 0);
    }
    if (action == SIGNAL_CATCH)
        signals->entry = entry;
    if (action == SIGNAL_IGNORE)
        signals_discard(current->process, bit);
    return end(previous);
}

int sys_signal_mask(signal_set_t keep, signal_set_t add, signal_set_t *previous)
{
    begin();
    *previous = current->signals_blocked;
    current->signals_blocked = ((*previous & keep) | add) & ~UNSTOPPABLE;
    return end(0);
}

int sys_signals_pending(signal_set_t *pending)
{
    begin();
    *pending = signals_pending() & current->signals_blocked;
    return end(0);
}

int sys_signal_when_orphaned(int number)
{
    if (number < 0 || number > SIGNAL_MAX)
        return -E_INVAL;
    begin()->when_orphaned = number;
    return end(0);
}

int sys_signal_next(struct signal_note *note)
{
    core_lock(&sched_lock);
    return end(signals_take(current->process->signals.caught, true, note) ? 0 : -E_NOT_FOUND);
}

int sys_signal_take(signal_set_t wanted, struct signal_note *note, timeout_t timeout)
{
    int result = 0;

    begin();
    timeout.flags |= WAIT_SIGNALS;
    current->signals_awaited = wanted &= ~UNSTOPPABLE;
    while (result == 0 && !signals_take(wanted, false, note)) {
        result = wait_block_locked(&takers, timeout);
        if (result == -E_SIGNAL && (signals_pending() & wanted))
            result = 0;
    }
    current->signals_awaited = 0;
    return end(result);
}

void signal_deliver(struct trap_frame *frame)
{
    struct process *process = current->process;

    if (sharing_is_busy() || !current->thread_pointer) /* a handler needs its thread's variables */
        return;
    core_lock(&sched_lock);
    while (process->signals.stopped && wait_block_locked(&process->signals.continued, FOREVER) == 0)
        continue;
    current->signal_due = false;
    bool handles = signals_pending() & process->signals.caught & ~current->signals_blocked;
    core_unlock(&sched_lock);
    if (!handles)
        return;
    if (user_copy_out(frame->esp - sizeof frame->eip, &frame->eip, sizeof frame->eip) == 0) {
        frame->esp -= sizeof frame->eip;
        frame->eip = process->signals.entry;
    } else {
        current->signals_blocked = ALL_SIGNALS;
        frame->eip = 0; /* it has no stack for a handler: let it have the fault that it is due */
    }
}

/* A fault while the last one is still pending means that the handler could not run. */
bool signal_catch_fault(int number, uintptr_t address)
{
    struct process *process = current->process;
    struct signal_note note = {number, SENT_BY_KERNEL, 0, (int)address};
    bool has_stack = user_writable(current->frame->esp - HANDLER_ROOM, HANDLER_ROOM) == 0;

    core_lock(&sched_lock);
    signal_set_t open = process->signals.caught & ~current->signals_blocked & ~signals_pending();
    bool caught = (open & SIGNAL_BIT(number)) && has_stack && current->thread_pointer &&
                  !sharing_is_busy() && signals_post(process, current->pid, note) == 0;
    if (!caught && !process->ending)
        process->signals.fatal = number;
    core_unlock(&sched_lock);
    return caught;
}
