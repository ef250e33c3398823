#include "show.h"
#include <setjmp.h>
#include <sys/prctl.h>

static volatile sig_atomic_t count, values;
static sigjmp_buf way_out;
static sem_t sem;
static int ends[2];

static void note(int number, siginfo_t *info, void *context)
{
    count++;
    values = 10 * values + (number == SIGCHLD ? info->si_status : info->si_value.sival_int);
    errno = EDOM;
}

static void feed(int number)
{
    if (++count == 3)
        write(ends[1], "x", 1), sem_post(&sem);
}

static void leap(int number)
{
    siglongjmp(way_out, number);
}

static void catch (int number, void *handler, int flags)
{
    count = values = 0;
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, NULL);
}

static sigset_t *set_of(int number)
{
    static sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, number);
    return &set;
}

static void masks(void)
{
    sigset_t pending;

    SHOW(signal(SIGKILL, SIG_IGN));
    SHOW(kill(getpid(), 99));
    SHOW(kill(99999999, 0));
    for (int number = SIGUSR1; number; number = number == SIGUSR1 ? SIGRTMIN : 0) {
        catch (number, note, SA_SIGINFO);
        sigprocmask(SIG_BLOCK, set_of(number), NULL);
        for (int i = 1; i <= 3; i++)
            sigqueue(getpid(), number, (union sigval){i});
        SHOW(sigpending(&pending) + sigismember(&pending, number) + count);
        IN_CHILD(SHOW(sigpending(&pending) + sigismember(&pending, number)));
        sigprocmask(SIG_UNBLOCK, set_of(number), NULL);
        SHOW(values);
    }
    IN_CHILD(catch (SIGUSR2, feed, SA_RESETHAND); raise(SIGUSR2); SHOW(count); raise(SIGUSR2));
    IN_CHILD(sigprocmask(SIG_BLOCK, set_of(SIGTERM), NULL); raise(SIGTERM); SHOW(1);
             sigprocmask(SIG_UNBLOCK, set_of(SIGTERM), NULL); SHOW(2));
    IN_CHILD(sigprocmask(SIG_BLOCK, set_of(SIGHUP), NULL); raise(SIGHUP); signal(SIGHUP, SIG_IGN);
             SHOW(sigtimedwait(set_of(SIGHUP), NULL, &(struct timespec){0, 1000})));
    IN_CHILD(signal(SIGCHLD, SIG_IGN); if (fork() == 0) exit(1); SHOW(wait(NULL)));
    IN_CHILD(catch (SIGABRT, feed, 0); abort());
    IN_CHILD(exit(-4));
    IN_CHILD(ualarm(1000, 0); pause());
    catch (SIGCHLD, note, SA_SIGINFO);
    IN_CHILD(exit(9));
    SHOW(values);
    signal(SIGCHLD, SIG_DFL);
    catch (SIGFPE, leap, 0);
    for (volatile int round = 0, zero = 0; round < 2; round++)
        SHOW(sigsetjmp(way_out, 1) == 0 ? 7 / zero : 55);
}

/* The timer repeats, so it does not matter how soon each call begins to wait. */
static void interruptions(int flags)
{
    char byte;

    pipe(ends);
    sem_init(&sem, 0, 0);
    catch (SIGALRM, flags ? (void *)feed : note, flags ?: SA_SIGINFO);
    ualarm(2000, 2000);
    SHOW(read(ends[0], &byte, 1));
    sem_trywait(&sem);
    count = 0;
    SHOW(sem_wait(&sem));
    if (!flags)
        SHOW(fgetc(fdopen(ends[0], "r")));
    SHOW(sleep(50) > 10);
    SHOW(pause());
    SHOW(alarm(9) <= 1);
    SHOW(alarm(0));
}

static void *hold_until_handled(void *mutex)
{
    sigprocmask(SIG_BLOCK, set_of(SIGALRM), NULL);
    pthread_mutex_lock(mutex);
    sem_post(&sem);
    for (int before = count; count < before + 3;)
        usleep(500);
    pthread_mutex_unlock(mutex);
    return NULL;
}

/* Floating point comes through a handler as it was, and errno does not. */
static void computing(void)
{
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_t thread;
    double sum = 0, rounds = 0;

    sem_init(&sem, 0, 0);
    pthread_create(&thread, NULL, hold_until_handled, &mutex);
    sem_wait(&sem);
    catch (SIGALRM, note, SA_SIGINFO);
    ualarm(1000, 1000);
    SHOW(pthread_mutex_lock(&mutex));
    SHOW(pthread_join(thread, NULL));
    for (errno = count = 0; count < 10; rounds++)
        sum += 0.5;
    SHOW(errno + (2 * sum != rounds));
    alarm(0);
}

static void post(union sigval value)
{
    sem_post(value.sival_ptr);
}

static void timers(void)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD, .sigev_notify_function = post};
    struct itimerspec setting = {.it_value = {0, 1000000}};
    timer_t timer;

    event.sigev_value.sival_ptr = &sem;
    SHOW(timer_create(CLOCK_MONOTONIC, &event, &timer));
    SHOW(timer_settime(timer, 0, &setting, NULL));
    SHOW(sem_wait(&sem));
    SHOW(timer_gettime(timer, &setting) + setting.it_value.tv_nsec);
    SHOW(timer_delete(timer));
}

static void orphan(void)
{
    int ready[2];

    pipe(ends);
    pipe(ready);
    IN_CHILD(if (fork() == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        write(ready[1], "x", 1);
        pause();
    } read(ready[0], &(char){0}, 1));
    close(ends[1]);
    SHOW(read(ends[0], &(char){0}, 1));
}

static void groups(void)
{
    int children[3], status;

    for (int i = 0; i < 3; i++) {
        if ((children[i] = fork()) == 0)
            pause();
        SHOW(setpgid(children[i], i == 1 ? children[0] : 0));
    }
    SHOW(getpgid(children[1]) == children[0]);
    SHOW(waitpid(0, NULL, WNOHANG));
    SHOW(killpg(children[0], SIGHUP));
    while (waitpid(-children[0], &status, 0) > 0)
        SHOW(status);
    SHOW(kill(-children[2], SIGTERM) + (wait(&status) == children[2]) + status);
    IN_CHILD(SHOW(setsid() == getpid()); kill(0, SIGINT));
}

static void stopped_twice(void)
{
    int status, child;

    pipe(ends);
    if ((child = fork()) == 0)
        exit(read(ends[0], &status, 1));
    kill(child, SIGSTOP);
    waitpid(child, &status, WUNTRACED);
    kill(child, SIGSTOP);
    kill(child, SIGCONT);
    write(ends[1], "x", 1);
    waitpid(child, &status, WUNTRACED);
    SHOW(status);
    kill(child, SIGKILL);
}

static void *end_with_a_signal_pending(void *unused)
{
    pthread_sigmask(SIG_BLOCK, set_of(SIGRTMIN), NULL);
    return (void *)(long)pthread_kill(pthread_self(), SIGRTMIN);
}

static void signals_go_with_their_threads(void)
{
    void *refusal = NULL;
    pthread_t thread;

    for (int i = 0; i < 300 && !refusal; i++) {
        pthread_create(&thread, NULL, end_with_a_signal_pending, NULL);
        pthread_join(thread, &refusal);
    }
    SHOW(refusal);
}

static pthread_once_t once = PTHREAD_ONCE_INIT;

static void linger(void)
{
    char byte;

    if (count++ == 0)
        sem_post(&sem), read(ends[0], &byte, 1);
}

static void *set_up(void *unused)
{
    return (void *)(long)pthread_once(&once, linger);
}

static void fork_during_once(void)
{
    pthread_t thread;

    count = 0;
    pipe(ends);
    sem_init(&sem, 0, 0);
    pthread_create(&thread, NULL, set_up, NULL);
    sem_wait(&sem);
    IN_CHILD(SHOW(set_up(NULL)); SHOW(count));
    write(ends[1], "x", 1);
    pthread_join(thread, NULL);
}

static void *allocate_for_ever(void *unused)
{
    for (;;)
        free(malloc(64));
}

static void *fork_for_ever(void *unused)
{
    while (fork() != 0)
        wait(NULL);
    _exit(0);
}

/* One thread may die with a lock of the library's that the other needs. */
static void killed_inside_the_library(void)
{
    int ended = 0;

    for (int i = 0; i < 60; i++) {
        pthread_t thread;
        int child = fork();

        if (child == 0) {
            pthread_create(&thread, NULL, allocate_for_ever, NULL);
            fork_for_ever(NULL);
        }
        usleep(3000 + 211 * i);
        kill(child, SIGKILL);
        ended += waitpid(child, NULL, 0) == child;
    }
    SHOW(ended);
}

int main(void)
{
    groups();
    orphan();
    masks();
    interruptions(0);
    interruptions(SA_RESTART);
    computing();
    timers();
    stopped_twice();
    signals_go_with_their_threads();
    fork_during_once();
    killed_inside_the_library();
}
