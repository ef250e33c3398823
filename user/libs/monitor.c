/* A user program's monitor_t. The monitor itself is in the kernel; here its pieces get their
 * handles, and `count` and `next_count` follow the kernel's for programs that read them by hand.
 * They count this process's threads only. The invariant is the program's code, so it runs here. */
#include <discipline.h>
#include <memory.h>
#include <runtime.h>
#include <stubs.h>

static void name_part(monitor_t *m, sync_object_t *piece, int part)
{
    piece->handle = m->object.handle;
    piece->part = part;
    piece->whole = &m->object;
}

int monitor_init_as(monitor_t *m, size_t conditions, enum discipline discipline)
{
    int result = sys_monitor_init(m, (int)conditions, discipline);

    if (result != 0)
        return result;
    m->cv = memory_alloc(conditions * sizeof *m->cv + 1);
    if (!m->cv) {
        sync_destroy(m);
        return -E_NO_MEM;
    }
    m->object.local_memory = m->cv;
    name_part(m, &m->mutex.object, MONITOR_PART_MUTEX);
    name_part(m, &m->next.object, MONITOR_PART_NEXT);
    m->next_count = 0;
    m->cv_count = (int)conditions;
    m->discipline = discipline;
    m->invariant = NULL;
    for (int i = 0; i < m->cv_count; i++) {
        name_part(m, &m->cv[i].object, MONITOR_PART_CV + 2 * i);
        name_part(m, &m->cv[i].sem.object, MONITOR_PART_CV + 2 * i + 1);
        m->cv[i].owner = m;
        m->cv[i].object.user_address = (uintptr_t)&m->cv[i];
    }
    return 0;
}

int monitor_init(monitor_t *m, size_t conditions)
{
    return monitor_init_as(m, conditions, SIGNAL_URGENT);
}

/* A program with no invariants pays for none. */
static bool any_invariants;

void monitor_set_invariant(monitor_t *m, bool (*invariant)(void *state), void *state)
{
    m->state = state;
    m->invariant = invariant;
    any_invariants = true;
}

/* The caller is about to pass the baton on, if it has it. The kernel vouches for `m` first. */
static void check_invariant(monitor_t *m)
{
    if (any_invariants && monitor_is_mine(m) == 1 && m->invariant && !m->invariant(m->state)) {
        output_flush();
        sys_invariant_broken(m);
    }
}

int monitor_leave(monitor_t *m)
{
    check_invariant(m);
    return sys_monitor_leave(m);
}

int up(semaphore_t *sem)
{
    if (any_invariants && sem_value(sem) >= 0 && sem->object.whole) /* leaving by hand */
        check_invariant((monitor_t *)sem->object.whole);
    return sys_up(sem);
}

/* Whether monitor_init made `cv`. Anything else goes to the kernel untouched, to be refused. */
static bool is_condition(const condvar_t *cv)
{
    return heap_contains(cv, sizeof *cv) && cv->object.user_address == (uintptr_t)cv;
}

/* Atomic, because a call that fails leaves the caller outside the monitor. */
static void add(int *count, int amount)
{
    __atomic_fetch_add(count, amount, __ATOMIC_RELAXED);
}

int cond_wait_timed(condvar_t *cv, timeout_t timeout)
{
    if (!is_condition(cv) || timeout.deadline <= 0)
        return sys_cond_wait(cv, timeout);
    add(&cv->count, 1);
    check_invariant(cv->owner);
    int result = sys_cond_wait(cv, timeout);
    add(&cv->count, -1);
    return result;
}

int cond_wait(condvar_t *cv)
{
    return cond_wait_timed(cv, FOREVER);
}

static bool signal_passes_baton(condvar_t *cv)
{
    enum signaller_place place = signaller_place(cv->owner);

    if (place == SIGNALLER_INSIDE || monitor_is_mine(cv->owner) != 1)
        return false;
    return place == SIGNALLER_OUTSIDE || cond_has_waiters(cv) == 1;
}

int cond_signal(condvar_t *cv)
{
    if (!is_condition(cv))
        return sys_cond_signal(cv);
    monitor_t *m = cv->owner;
    if (any_invariants && signal_passes_baton(cv))
        check_invariant(m);
    if (signaller_place(m) != SIGNALLER_ON_NEXT)
        return sys_cond_signal(cv);
    add(&m->next_count, 1);
    int result = sys_cond_signal(cv);
    add(&m->next_count, -1);
    return result;
}
