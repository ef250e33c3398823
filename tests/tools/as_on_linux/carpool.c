/* project 2: processes, one mmap for each variable, numbered lines in proj2.out */
#include "checked_fork.h"

#include <fcntl.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#define MMAP(p)                                                                                    \
    {                                                                                              \
        (p) = mmap(NULL, sizeof(*(p)), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0); \
    }
#define UNMAP(p)                                                                                   \
    {                                                                                              \
        munmap((p), sizeof(p));                                                                    \
    }
int *line, *aboard;
sem_t *mutex, *full, *board;
FILE *out;
char name[40];
void say(const char *fmt, ...)
{
    va_list a;
    va_start(a, fmt);
    sem_wait(mutex);
    fprintf(out, "%d: ", ++*line);
    vfprintf(out, fmt, a);
    fflush(out);
    sem_post(mutex);
}
int main(void)
{
    out = fopen("proj2.out", "w");
    setbuf(out, NULL);
    MMAP(line);
    MMAP(aboard);
    MMAP(mutex);
    MMAP(full);
    sem_init(mutex, 1, 1);
    sem_init(full, 1, 0);
    sprintf(name, "/xlogin00.board%d", getpid());
    sem_unlink(name);
    if ((board = sem_open(name, O_CREAT | O_EXCL, 0666, 0)) == SEM_FAILED) {
        perror("sem_open");
        return 1;
    }
    for (int i = 0; i < 6; i++)
        if (fork() == 0) {
            srand(getpid());
            usleep(rand() % 2000);
            sem_t *b = sem_open(name, 0);
            sem_wait(b);
            say("rider boards\n");
            if (__sync_add_and_fetch(aboard, 1) % 3 == 0)
                sem_post(full);
            sem_close(b);
            fclose(out);
            exit(0);
        }
    for (int r = 0; r < 2; r++) {
        say("car %d arrives\n", r);
        for (int i = 0; i < 3; i++)
            sem_post(board);
        sem_wait(full);
        say("car leaves\n");
    }
    while (wait(NULL) > 0)
        ;
    sem_close(board);
    sem_unlink(name);
    sem_destroy(mutex);
    sem_destroy(full);
    UNMAP(line);
    UNMAP(mutex);
    fclose(out);
    char *l = NULL;
    size_t n;
    out = fopen("proj2.out", "r");
    while (getline(&l, &n, out) != -1)
        printf("%s", l);
    return 0;
}
