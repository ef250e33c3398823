/* Policies and priorities, and the ceilings that raise a thread above its own. */
#define _GNU_SOURCE
#include <posix/posix.h>
#include <thread.h>

enum { LEVELS = PRIORITY_MAX - PRIORITY_DEFAULT };

/* How many mutexes with each ceiling the thread holds, and while it holds any, its own schedule. */
static __thread struct {
    unsigned char held[LEVELS + 1];
    int count, own;
} ceilings;

int sched_get_priority_min(int policy)
{
    if (policy != SCHED_OTHER && policy != SCHED_FIFO && policy != SCHED_RR)
        return posix_status(EINVAL);
    return policy != SCHED_OTHER;
}

int sched_get_priority_max(int policy)
{
    return sched_get_priority_min(policy) > 0 ? LEVELS : sched_get_priority_min(policy);
}

int schedule_for(int policy, const struct sched_param *parameters)
{
    int priority = parameters->sched_priority;

    if (priority > LEVELS)
        explore_caveat(
            "the program asked for a priority above 15, which Linux has and syncore lacks");
    if ((unsigned)policy > SCHED_RR || priority < sched_get_priority_min(policy) ||
        priority > sched_get_priority_max(policy))
        return -EINVAL;
    return PRIORITY_DEFAULT + priority + (policy == SCHED_FIFO ? SCHEDULE_UNSLICED : 0);
}

static int level_of(int schedule)
{
    int level = (schedule & SCHEDULE_PRIORITY) - PRIORITY_DEFAULT;

    return level > 0 ? level : 0;
}

static int run_at_highest_ceiling(void)
{
    int level = LEVELS;

    while (level > level_of(ceilings.own) && ceilings.held[level] == 0)
        level--;

    int raised = (ceilings.own & SCHEDULE_UNSLICED) + PRIORITY_DEFAULT + level;

    return sys_set_schedule(thread_self(), level > level_of(ceilings.own) ? raised : ceilings.own);
}

int ceiling_enter(int ceiling)
{
    if (ceilings.count == 0)
        ceilings.own = sys_get_schedule(thread_self());
    if (level_of(ceilings.own) > ceiling)
        return EINVAL;
    if (ceilings.held[ceiling] == UINT8_MAX)
        return EAGAIN;
    ceilings.held[ceiling]++;
    ceilings.count++;
    return posix_error(run_at_highest_ceiling());
}

void ceiling_leave(int ceiling)
{
    ceilings.held[ceiling]--;
    ceilings.count--;
    run_at_highest_ceiling();
}

static bool is_raised(pthread_t thread)
{
    return ceilings.count > 0 && thread == pthread_self();
}

int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *parameters)
{
    int schedule = schedule_for(policy, parameters);

    if (schedule < 0)
        return -schedule;
    if (!is_raised(thread))
        return thread_error(sys_set_schedule((int)thread, schedule));
    ceilings.own = schedule;
    return posix_error(run_at_highest_ceiling());
}

/* As on Linux, a priority that the thread has only inherited does not show. */
int pthread_getschedparam(pthread_t thread, int *policy, struct sched_param *parameters)
{
    int schedule = is_raised(thread) ? ceilings.own : sys_get_schedule((int)thread);

    if (schedule < 0)
        return thread_error(schedule);
    parameters->sched_priority = level_of(schedule);
    *policy = level_of(schedule) == 0        ? SCHED_OTHER
              : schedule & SCHEDULE_UNSLICED ? SCHED_FIFO
                                             : SCHED_RR;
    return 0;
}

int pthread_setschedprio(pthread_t thread, int priority)
{
    struct sched_param parameters;
    int policy = SCHED_OTHER, error = pthread_getschedparam(thread, &policy, &parameters);

    return error ? error : pthread_setschedparam(thread, policy, &(struct sched_param){priority});
}

/* As on Linux, these four take a thread's id, and 0 means the caller. */
static pthread_t thread_for(pid_t id)
{
    return id == 0 ? pthread_self() : (pthread_t)id;
}

int sched_setscheduler(pid_t id, int policy, const struct sched_param *parameters)
{
    return posix_status(pthread_setschedparam(thread_for(id), policy, parameters));
}

int sched_getscheduler(pid_t id)
{
    struct sched_param parameters;
    int policy = SCHED_OTHER, error = pthread_getschedparam(thread_for(id), &policy, &parameters);

    return error ? posix_status(error) : policy;
}

int sched_setparam(pid_t id, const struct sched_param *parameters)
{
    return posix_status(pthread_setschedprio(thread_for(id), parameters->sched_priority));
}

/* This one does show a ceiling. */
int sched_getparam(pid_t id, struct sched_param *parameters)
{
    int schedule = sys_get_schedule((int)thread_for(id));

    if (schedule >= 0)
        parameters->sched_priority = level_of(schedule);
    return posix_status(posix_error(schedule));
}

/* POSIX lets this hint be ignored, but it must read back. */
static int concurrency;

int pthread_setconcurrency(int level)
{
    if (level >= 0)
        POKE(concurrency, level);
    return level >= 0 ? 0 : EINVAL;
}

int pthread_getconcurrency(void)
{
    return PEEK(concurrency);
}
