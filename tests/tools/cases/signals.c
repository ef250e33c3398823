/* Signals that come too early, or that end a process. */
#include "cases.h"

#include <signal.h>

static pthread_t thread;
static sem_t global;
static volatile sig_atomic_t arrived;

static void note(int number)
{
    arrived = number;
}

static void lost_signal(void)
{
    sigset_t one, none;

    sigemptyset(&none);
    sigemptyset(&one);
    sigaddset(&one, SIGUSR1);
    signal(SIGUSR1, note);
    sigprocmask(SIG_BLOCK, mended ? &one : &none, NULL);
    int child = fork();

    if (child == 0)
        kill(getppid(), SIGUSR1);
    while (child != 0 && !arrived)
        mended ? sigsuspend(&none) : pause();
    part(child);
}

static void late_handler(void)
{
    int status;

    if (mended)
        signal(SIGUSR1, _exit);
    int child = fork();

    if (child == 0) {
        signal(SIGUSR1, _exit);
        pause();
    }
    kill(child, SIGUSR1);
    assert(wait(&status) == child && WIFEXITED(status));
}

static void *post(void *unused)
{
    if (mended)
        sem_post(&global);
    return NULL;
}

static void watchdog(void)
{
    alarm(5);
    pthread_create(&thread, NULL, post, NULL);
    sem_wait(&global);
    pthread_join(thread, NULL);
}

int main(int argc, char **argv)
{
    CASE(lost_signal);
    CASE(late_handler);
    CASE(watchdog);
    return 2;
}
