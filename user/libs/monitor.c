/* A user program's monitor_t. The monitor itself is in the kernel; here its pieces get their
 * handles, and `count` and `next_count` follow the kernel's for programs that read them by hand.
 * They count this process's threads only. */
#include <memory.h>
#include <stubs.h>

static void name_part(const monitor_t *m, sync_object_t *piece, int part)
{
    piece->handle = m->object.handle;
    piece->part = part;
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
    for (int i = 0; i < m->cv_count; i++) {
        name_part(m, &m->cv[i].object, MONITOR_PART_CV + 2 * i);
        name_part(m, &m->cv[i].sem.object, MONITOR_PART_CV + 2 * i + 1);
        m->cv[i].owner = m;
    }
    return 0;
}

int monitor_init(monitor_t *m, size_t conditions)
{
    return monitor_init_as(m, conditions, SIGNAL_URGENT);
}

/* Atomic, because a call that fails leaves the caller outside the monitor. */
static void add(int *count, int amount)
{
    __atomic_fetch_add(count, amount, __ATOMIC_RELAXED);
}

int cond_wait_timed(condvar_t *cv, timeout_t timeout)
{
    add(&cv->count, 1);
    int result = sys_cond_wait(cv, timeout);
    add(&cv->count, -1);
    return result;
}

int cond_wait(condvar_t *cv)
{
    return cond_wait_timed(cv, FOREVER);
}

int cond_signal(condvar_t *cv)
{
    monitor_t *m = cv->owner;
    bool urgent = m && (m->discipline == SIGNAL_URGENT || m->discipline == SIGNAL_URGENT_STACK);

    if (urgent)
        add(&m->next_count, 1);
    int result = sys_cond_signal(cv);
    if (urgent)
        add(&m->next_count, -1);
    return result;
}
