/* Which clock each deadline goes by, and the error numbers of small mistakes. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define SHOW(value) printf("%s: %d\n", #value, (int)(value))

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t other = PTHREAD_COND_INITIALIZER;
static const struct timespec malformed = {0, -1};

static struct timespec soon(clockid_t clock, int seconds)
{
    struct timespec when;

    clock_gettime(clock, &when);
    when.tv_sec += seconds;
    return when;
}

static void *signal_later(void *condition)
{
    usleep(20000);
    pthread_mutex_lock(&lock);
    pthread_cond_signal(condition);
    pthread_mutex_unlock(&lock);
    return NULL;
}

/* 0 if the signal ends the wait, 1 if it times out at once, and 3 if that takes long. */
static int times_out(clockid_t of_condition, clockid_t of_deadline)
{
    struct timespec deadline = soon(of_deadline, 50);
    pthread_condattr_t attributes;
    pthread_cond_t condition;
    pthread_t signaller;

    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, of_condition);
    pthread_cond_init(&condition, &attributes);
    pthread_mutex_lock(&lock);
    time_t start = time(NULL);
    pthread_create(&signaller, NULL, signal_later,
                   of_condition == of_deadline ? &condition : &other);
    int error = pthread_cond_timedwait(&condition, &lock, &deadline);
    pthread_mutex_unlock(&lock);
    pthread_timedjoin_np(signaller, NULL, NULL);
    return (error == ETIMEDOUT) + 2 * (time(NULL) - start > 40);
}

static void clocks(void)
{
    struct itimerspec setting = {.it_value = soon(CLOCK_MONOTONIC, 100)};
    time_t now = time(NULL);
    timer_t timer;

    SHOW(gmtime(&now)->tm_year > 120);
    SHOW(times_out(CLOCK_REALTIME, CLOCK_MONOTONIC));
    SHOW(times_out(CLOCK_REALTIME, CLOCK_REALTIME));
    SHOW(times_out(CLOCK_MONOTONIC, CLOCK_MONOTONIC));
    timer_create(CLOCK_MONOTONIC, &(struct sigevent){.sigev_notify = SIGEV_NONE}, &timer);
    timer_settime(timer, TIMER_ABSTIME, &setting, NULL);
    timer_gettime(timer, &setting);
    SHOW(setting.it_value.tv_sec > 50 && setting.it_value.tv_sec <= 100);
    timer_delete(timer);
    SHOW(clock_nanosleep(CLOCK_THREAD_CPUTIME_ID, 0, &(struct timespec){0, 1}, NULL));
}

static void mistakes(void)
{
    pthread_attr_t attributes;
    char name[32];

    SHOW(pthread_mutex_timedlock(&lock, &malformed));
    SHOW(pthread_mutex_timedlock(&lock, &malformed));
    SHOW(pthread_mutex_unlock(&lock));
    SHOW(pthread_setname_np(pthread_self(), "sixteen letters!"));
    SHOW(pthread_setname_np(pthread_self(), "short"));
    SHOW(pthread_getname_np(pthread_self(), name, 15));
    SHOW(pthread_getname_np(pthread_self(), name, 16) || strcmp(name, "short") != 0);
    pthread_attr_init(&attributes);
    SHOW(pthread_attr_setschedparam(&attributes, &(struct sched_param){5}));
    pthread_attr_setschedpolicy(&attributes, SCHED_RR);
    SHOW(pthread_attr_setschedparam(&attributes, &(struct sched_param){5}));
    SHOW(pthread_attr_setschedparam(&attributes, &(struct sched_param){0}));
    SHOW(atoi("4294967303"));
}

int main(void)
{
    clocks();
    mistakes();
    return 0;
}
