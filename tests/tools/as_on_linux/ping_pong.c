#include "checked_fork.h"

#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
volatile sig_atomic_t got, ticks, stop, reaped;
void usr(int s)
{
    got = 1;
}
void tick(int s)
{
    if (++ticks == 3)
        stop = 1;
}
void chld(int s)
{
    while (waitpid(-1, NULL, WNOHANG) > 0)
        reaped++;
}
void *spin(void *a)
{
    while (!stop) {
        free(malloc(10));
    }
    return 0;
}
void *waiter(void *set)
{
    int s;
    sigwait(set, &s);
    printf("thread got %s\n", strsignal(s));
    return 0;
}
void oops(int s)
{
    printf("caught %d\n", s);
    fflush(stdout);
    _exit(3);
}
int main()
{
    sigset_t m, old;
    setvbuf(stdout, NULL, _IONBF, 0);
    signal(SIGUSR1, usr);
    sigemptyset(&m);
    sigaddset(&m, SIGUSR1);
    sigprocmask(SIG_BLOCK, &m, &old);
    int parent = getpid(), pid = fork(); /* getppid would name a stranger, were the parent gone */
    for (int i = 0; i < 3; i++) {
        if (pid) {
            printf("ping %d\n", i);
            kill(pid, SIGUSR1);
        }
        while (!got)
            sigsuspend(&old);
        got = 0;
        if (!pid) {
            printf("pong %d\n", i);
            kill(parent, SIGUSR1);
        }
    }
    if (!pid)
        return 7;
    int st;
    wait(&st);
    printf("%d\n", WEXITSTATUS(st));

    struct itimerval it = {{0, 10000}, {0, 10000}};
    struct sigaction sa;
    memset(&sa, 0, sizeof sa);
    sa.sa_handler = tick;
    sigaction(SIGALRM, &sa, NULL);
    pthread_t t;
    pthread_create(&t, 0, spin, 0);
    setitimer(ITIMER_REAL, &it, NULL);
    pthread_join(t, 0);
    alarm(0);
    puts("stopped");

    pthread_create(&t, 0, waiter, &m);
    pthread_kill(t, SIGUSR1);
    pthread_join(t, 0);

    if (!(pid = fork()))
        for (;;)
            ;
    kill(pid, SIGSTOP);
    waitpid(pid, &st, WUNTRACED);
    printf("stopped %d by %d\n", WIFSTOPPED(st), WSTOPSIG(st));
    kill(pid, SIGCONT);
    waitpid(pid, &st, WCONTINUED);
    printf("continued %d\n", WIFCONTINUED(st));
    kill(pid, SIGINT);
    wait(&st);
    printf("%d %d\n", WIFSIGNALED(st), WTERMSIG(st));

    if (!fork()) {
        signal(SIGSEGV, oops);
        *(volatile int *)8 = 1;
    }
    wait(&st);
    printf("%d\n", WEXITSTATUS(st));

    signal(SIGCHLD, chld);
    for (int i = 0; i < 4; i++)
        if (!fork())
            exit(0);
    while (reaped < 4)
        usleep(1000);
    printf("reaped %d\n", reaped);
}
