#include <explore_hooks.h>
#include <kmalloc.h>
#include <process.h>
#include <wait.h>

struct pending {
    list_link_t link;
    int thread_id; /* 0 if any thread will do */
    struct signal_note note;
};

enum { CHILD_EXITED = 1, CHILD_KILLED = 2, CHILD_STOPPED = 5, CHILD_CONTINUED = 6 }; /* codes */

/* By default a signal ends the process, unless it is in one of these. */
#define STOPPERS ((signal_set_t)0xf * SIGNAL_BIT(SIGNAL_STOP))
#define HARMLESS                                                                                   \
    (SIGNAL_BIT(SIGNAL_CHILD) | SIGNAL_BIT(SIGNAL_CONTINUE) | SIGNAL_BIT(23) | SIGNAL_BIT(28))

/* Unlike list_for_each, lets the body remove the item. */
#define for_each_pending(item, process)                                                            \
    for (struct pending *item = (void *)(process)->signals.pending.next, *next;                    \
         next = (void *)item->link.next, &item->link != &(process)->signals.pending; item = next)

void signals_init(struct process *process)
{
    struct process_signals *signals = &process->signals;

    list_init(&signals->pending);
    signals->continued = (wait_queue_t)WAIT_QUEUE_INITIALIZER(signals->continued, "SIGCONT");
}

static void drop(struct process *process, struct pending *pending)
{
    list_remove(&pending->link);
    process->signals.pending_count--;
    kfree(pending);
}

void signals_discard(struct process *process, signal_set_t set)
{
    for_each_pending (pending, process) {
        if (set & SIGNAL_BIT(pending->note.number))
            drop(process, pending);
    }
}

/* The oldest thread that is open to the signal, or NULL. */
static struct thread *chosen_for(struct process *process, const struct pending *pending)
{
    signal_set_t bit = SIGNAL_BIT(pending->note.number);

    list_for_each (thread, &process->threads, struct thread, process_link) {
        if (thread->state != THREAD_ENDED &&
            (!pending->thread_id || pending->thread_id == thread->pid) &&
            (bit & (~thread->signals_blocked | thread->signals_awaited)))
            return thread;
    }
    return NULL;
}

static void tell_parent(struct process *child, int code, int status)
{
    struct process *parent = child->parent;

    if (parent)
        signals_post(parent, 0, (struct signal_note){SIGNAL_CHILD, code, child->pid, status});
}

/* `number` is that of the signal that stops it, or 0 to let it go on. */
static void set_stopped(struct process *process, int number)
{
    struct process_signals *signals = &process->signals;

    if (signals->stopped == (number != 0))
        return;
    signals->stopped = number != 0;
    signals->news = number ? number << 8 | STATUS_STOPPED : STATUS_CONTINUED;
    wait_claim_all(&signals->continued, 0);
    if (process->parent)
        wait_claim_all(&process->parent->child_ended, 0);
    tell_parent(process, number ? CHILD_STOPPED : CHILD_CONTINUED, signals->news);
}

static void act_by_default(struct process *process, int number)
{
    if ((process->signals.ignored | HARMLESS) & SIGNAL_BIT(number) || process->ending)
        return;
    if (STOPPERS & SIGNAL_BIT(number)) {
        set_stopped(process, number);
    } else {
        process->signals.fatal = number;
        process_end_locked(process, -E_KILLED);
    }
}

void signals_route(struct process *process)
{
    struct process_signals *signals = &process->signals;

    list_for_each (thread, &process->threads, struct thread, process_link)
        thread->alerts &= ~WAIT_SIGNALS;
    for_each_pending (pending, process) {
        struct thread *thread = chosen_for(process, pending);
        int number = pending->note.number;
        signal_set_t bit = SIGNAL_BIT(number);

        if (!thread || signals->stopped)
            continue;
        if (bit & (signals->caught | (thread->signals_awaited & thread->signals_blocked))) {
            if (thread != current)
                explore_disturbs(DISTURBS_ALL, NULL);
            thread->signal_due |= !(bit & thread->signals_awaited);
            thread_alert(thread, WAIT_SIGNALS);
        } else {
            drop(process, pending);
            act_by_default(process, number);
        }
    }
    list_for_each (thread, &process->threads, struct thread, process_link) {
        if (signals->stopped) {
            thread->signal_due = true;
            thread_alert(thread, WAIT_SIGNALS);
        }
    }
}

void signals_thread_ends(struct thread *thread)
{
    for_each_pending (pending, thread->process) {
        if (pending->thread_id == thread->pid)
            drop(thread->process, pending);
    }
    signals_route(thread->process);
}

int signals_post(struct process *process, int thread_id, struct signal_note note)
{
    struct process_signals *signals = &process->signals;
    list_link_t *place = &signals->pending;

    if (process->ending || process->ended)
        return 0;
    explore_uses(signals, USE_IN_TURN);
    if (note.number == SIGNAL_CONTINUE) {
        signals_discard(process, STOPPERS);
        set_stopped(process, 0);
        signals_route(process);
    }
    if (note.number == SIGNAL_KILL) { /* which must not depend on there being memory */
        act_by_default(process, note.number);
        return 0;
    }
    for_each_pending (pending, process) {
        if (pending->note.number == note.number && pending->thread_id == thread_id &&
            note.number < SIGNAL_FIRST_QUEUED)
            return 0;
        if (pending->note.number <= note.number)
            place = &pending->link;
    }
    bool fits = note.number < SIGNAL_FIRST_QUEUED || signals->pending_count < SIGNALS_PENDING_MAX;
    struct pending *pending = fits ? kmalloc(sizeof *pending) : NULL;

    if (!pending)
        return -E_LIMIT;
    *pending = (struct pending){.thread_id = thread_id, .note = note};
    list_insert_after(place, &pending->link);
    signals->pending_count++;
    signals_route(process);
    return 0;
}

static bool may_have(const struct pending *pending)
{
    return !pending->thread_id || pending->thread_id == current->pid;
}

bool signals_take(signal_set_t set, bool chosen, struct signal_note *note)
{
    struct process *process = current->process;

    for_each_pending (pending, process) {
        if ((set & SIGNAL_BIT(pending->note.number)) &&
            (chosen ? chosen_for(process, pending) == current : may_have(pending))) {
            explore_uses(&process->signals, USE_IN_TURN);
            *note = pending->note;
            drop(process, pending);
            return true;
        }
    }
    return false;
}

signal_set_t signals_pending(void)
{
    signal_set_t set = 0;

    for_each_pending (pending, current->process) {
        if (may_have(pending))
            set |= SIGNAL_BIT(pending->note.number);
    }
    return set;
}

int signals_wait_status(const struct process *process)
{
    return process->signals.fatal ? process->signals.fatal : (process->status & 0xff) << 8;
}

void signals_finish(struct process *process)
{
    signals_discard(process, ALL_SIGNALS);
    tell_parent(process, process->signals.fatal ? CHILD_KILLED : CHILD_EXITED,
                signals_wait_status(process));
}
