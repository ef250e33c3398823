// primes, with a process and a pipe for each
#include "checked_fork.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
void stage(int in)
{
    int p, n, fd[2];
    if (read(in, &p, 4) <= 0)
        exit(0);
    printf("prime %d\n", p);
    fflush(stdout);
    pipe(fd);
    if (!fork()) {
        close(fd[1]);
        close(in);
        stage(fd[0]);
    }
    close(fd[0]);
    while (read(in, &n, sizeof(n)))
        if (n % p)
            write(fd[1], &n, 4);
    close(fd[1]);
    wait(NULL);
    exit(0);
}
int main()
{
    int fd[2];
    pipe(fd);
    if (fork() == 0) {
        close(fd[1]);
        stage(fd[0]);
    }
    for (int i = 2; i < 60; i++)
        write(fd[1], &i, sizeof i);
    close(fd[1]);
    wait(0);

    /* now like `producer | consumer > out.txt` */
    pipe(fd);
    if (!fork()) {
        dup2(fd[1], 1);
        close(fd[0]);
        close(fd[1]);
        for (int i = 0; i < 20000; i++)
            printf("%d bottles\n", i);
        return 0;
    }
    if (!fork()) {
        close(0);
        dup(fd[0]);
        close(fd[0]);
        close(fd[1]);
        freopen("out.txt", "w", stdout);
        int n;
        long long sum = 0;
        char w[20];
        while (scanf("%d %s", &n, w) == 2)
            sum += n;
        printf("sum=%lld\n", sum);
        exit(0);
    }
    close(fd[0]);
    close(fd[1]);
    while (wait(NULL) > 0)
        ;
    FILE *f = fopen("out.txt", "r");
    int c;
    while ((c = fgetc(f)) != EOF)
        putchar(c);
}
