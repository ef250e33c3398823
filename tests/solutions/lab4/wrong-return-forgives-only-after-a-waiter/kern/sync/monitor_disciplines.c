#include <discipline.h>
#include <monitor_internal.h>
#include <object.h>
#include <sem_internal.h>
#include <wait.h>

static int signal_urgent_stack(condvar_t *cv)
{
    monitor_t *m = cv->owner;
    timeout_t place = FOREVER;
    int result = 0;
    place.rank = -++m->next_count;
    spin_lock(&m->next.lock);
    if (up_if_waiting(&cv->sem))
        result = down_locked(&m->next, place);
    else
        spin_unlock(&m->next.lock);
    if (result == 0)
        m->next_count--;
    return result;
}

static int signal_and_wait(condvar_t *cv)
{
    monitor_t *m = cv->owner;
    int result = 0;
    spin_lock(&m->mutex.lock);
    if (up_if_waiting(&cv->sem))
        result = down_locked(&m->mutex, FOREVER);
    else
        spin_unlock(&m->mutex.lock);
    return result;
}

static int signal_and_return(condvar_t *cv)
{
    monitor_t *m = cv->owner;
    if (!up_if_waiting(&cv->sem))
        return monitor_leave(m);
    current->returned_from = &m->object;
    return 0;
}

int cond_signal_by_discipline(condvar_t *cv)
{
    enum signaller_place place = signaller_place(cv->owner);

    if (place == SIGNALLER_INSIDE)
        return signal_and_continue(cv);
    if (place == SIGNALLER_OUTSIDE)
        return signal_and_return(cv);
    return place == SIGNALLER_AT_ENTRY ? signal_and_wait(cv) : signal_urgent_stack(cv);
}

int monitor_leave_from_outside(monitor_t *m)
{
    if (current->returned_from != &m->object || m->discipline != SIGNAL_AND_RETURN)
        return sync_misuse(m, -E_NOT_OWNER, "left a monitor that it is not in");
    current->returned_from = NULL;
    return 0;
}

static bool send_to_entry(condvar_t *cv, bool chosen)
{
    semaphore_t *mutex = &cv->owner->mutex;
    spin_lock(&mutex->lock);
    struct thread *moved = wait_queue_move(&cv->sem.queue, &mutex->queue, &mutex->lock);
    if (moved != NULL) {
        moved->has_signal = chosen;
        if (mutex->value > 0 && wait_queue_wake(&mutex->queue))
            mutex->value--;
    }
    spin_unlock(&mutex->lock);
    return moved != NULL;
}

int signal_and_continue(condvar_t *cv)
{
    spin_lock(&cv->sem.lock);
    send_to_entry(cv, true);
    spin_unlock(&cv->sem.lock);
    return 0;
}

int cond_broadcast(condvar_t *cv)
{
    if (cv->owner->discipline != SIGNAL_AND_CONTINUE)
        return sync_misuse(cv, -E_INVAL, "broadcast in a monitor that is not signal-and-continue");
    if (!monitor_is_mine(cv->owner))
        return sync_misuse(cv, -E_NOT_OWNER, "broadcast on a condition from outside its monitor");
    observe(EVENT_SIGNAL, &cv->object, NULL);
    spin_lock(&cv->sem.lock);
    while (send_to_entry(cv, false))
        continue;
    spin_unlock(&cv->sem.lock);
    return 0;
}

void cond_pass_signal_on(condvar_t *cv)
{
    spin_lock(&cv->sem.lock);
    if (current->has_signal)
        send_to_entry(cv, true);
    spin_unlock(&cv->sem.lock);
}
