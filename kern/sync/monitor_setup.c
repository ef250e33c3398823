/* Making, breaking and destroying a monitor. */
#include <kmalloc.h>
#include <monitor.h>
#include <object.h>
#include <wait.h>

static void adopt(monitor_t *m, sync_object_t *piece, int part)
{
    piece->whole = &m->object;
    piece->part = part;
}

static void set_up(monitor_t *m, enum discipline discipline, condvar_t *cv, size_t conditions)
{
    sem_init(&m->mutex, 1);
    adopt(m, &m->mutex.object, MONITOR_PART_MUTEX);
    sem_init(&m->next, 0);
    adopt(m, &m->next.object, MONITOR_PART_NEXT);
    m->next_count = 0;
    m->cv = cv;
    m->cv_count = (int)conditions;
    m->discipline = discipline;
    m->wait_flags = 0;
    m->invariant = NULL;
    for (int i = 0; i < m->cv_count; i++) {
        sync_object_init(&cv[i].object, &condvar_type);
        adopt(m, &cv[i].object, MONITOR_PART_CV + 2 * i);
        sem_init(&cv[i].sem, 0);
        adopt(m, &cv[i].sem.object, MONITOR_PART_CV + 2 * i + 1);
        cv[i].count = 0;
        cv[i].deserters = 0;
        cv[i].owner = m;
    }
}

int monitor_init_as(monitor_t *m, size_t conditions, enum discipline discipline)
{
    sync_object_init(&m->object, &monitor_type);
    if (conditions > MONITOR_CONDITIONS_MAX)
        return sync_misuse(m, -E_INVAL, "asked for more than MONITOR_CONDITIONS_MAX conditions");
    if ((unsigned)discipline >= DISCIPLINE_COUNT)
        return sync_misuse(m, -E_INVAL, "asked for a discipline that does not exist");
    condvar_t *cv = kmalloc(conditions * sizeof *cv);
    if (!cv)
        return -E_NO_MEM;
    set_up(m, discipline, cv, conditions);
    return 0;
}

int monitor_init(monitor_t *m, size_t conditions)
{
    return monitor_init_as(m, conditions, SIGNAL_URGENT);
}

void monitor_init_brief(monitor_t *m, const struct sync_type *type, enum discipline discipline,
                        condvar_t *cv, size_t conditions)
{
    sync_object_init(&m->object, type);
    set_up(m, discipline, cv, conditions);
    m->wait_flags = m->mutex.queue.wait_flags = m->next.queue.wait_flags = WAIT_UNKILLABLE;
}

void monitor_set_invariant(monitor_t *m, bool (*invariant)(void *state), void *state)
{
    m->state = state;
    m->invariant = invariant;
}

bool monitor_in_use(void *object)
{
    monitor_t *m = object;

    spin_lock(&m->mutex.lock);
    bool broken = m->mutex.queue.error != 0;
    bool in_use = !broken && m->mutex.value == 0;
    /* Nobody is inside, so the counts stand still. They include those on their way back in. */
    for (int i = 0; i < m->cv_count && !in_use && !broken; i++)
        in_use = m->cv[i].count > m->cv[i].deserters;
    spin_unlock(&m->mutex.lock);
    /* This also waits out a thread that has handed the baton to `next` and still has its lock. */
    return in_use || sem_waiters(&m->next) > 0;
}

static void close_semaphore(semaphore_t *sem)
{
    spin_lock(&sem->lock);
    wait_queue_close(&sem->queue, -E_OWNER_DEAD);
    spin_unlock(&sem->lock);
}

/* The baton is lost with the thread that had it, so every `down` would block for ever. `mutex` is
 * closed last, because the monitor counts as in use until then. */
static void monitor_abandon(void *object)
{
    monitor_t *m = object;

    for (int i = 0; i < m->cv_count; i++)
        close_semaphore(&m->cv[i].sem);
    close_semaphore(&m->next);
    close_semaphore(&m->mutex);
}

static void monitor_release(void *object)
{
    monitor_t *m = object;

    kfree(m->cv);
}

static sync_object_t *monitor_part(void *object, int part)
{
    monitor_t *m = object;

    if (part == MONITOR_PART_MUTEX)
        return &m->mutex.object;
    if (part == MONITOR_PART_NEXT)
        return &m->next.object;
    if (part < MONITOR_PART_CV || part >= MONITOR_PART_CV + 2 * m->cv_count)
        return NULL;
    condvar_t *cv = &m->cv[(part - MONITOR_PART_CV) / 2];
    return part == cv->object.part ? &cv->object : &cv->sem.object;
}

const struct sync_type monitor_type = {
    .name = "monitor",
    .size = sizeof(monitor_t),
    .in_use = monitor_in_use,
    .release = monitor_release,
    .abandon = monitor_abandon,
    .part = monitor_part,
};

const struct sync_type condvar_type = {.name = "monitor condition", .size = sizeof(condvar_t)};
