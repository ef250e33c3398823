/* Deadlocks that come after a fork or a cancellation. The argument says which. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
pthread_mutex_t a, b;
int n;
void *ab(void *x)
{
    pthread_mutex_t *p = x ? &a : &b, *q = x ? &b : &a;
    pthread_mutex_lock(p);
    pthread_mutex_lock(q);
    pthread_mutex_unlock(q);
    pthread_mutex_unlock(p);
    return 0;
}
void *pr(void *x)
{
    puts("hi");
    ab(x);
    puts("ho");
    ab(x);
    return 0;
}
void *as(void *x)
{
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, 0);
    ab(x);
    return 0;
}
int main(int c, char **v)
{
    pthread_t t, u;
    if (!strcmp(v[1], "fork")) {
        pthread_create(&t, 0, ab, &n);
        if (fork() == 0)
            _exit(0);
        wait(0);
        ab(0);
        pthread_join(t, 0);
    }
    if (!strcmp(v[1], "forkfirst")) {
        if (fork() == 0)
            _exit(0);
        wait(0);
        pthread_create(&t, 0, ab, &n);
        ab(0);
        pthread_join(t, 0);
    }
    if (!strcmp(v[1], "print")) {
        pthread_create(&t, 0, pr, &n);
        pthread_create(&u, 0, pr, 0);
        pthread_cancel(t);
        pthread_join(t, 0);
        pthread_join(u, 0);
    }
    if (!strcmp(v[1], "async")) {
        pthread_create(&t, 0, as, &n);
        pthread_create(&u, 0, as, 0);
        pthread_join(t, 0);
        pthread_cancel(u);
        pthread_join(u, 0);
    }
}
