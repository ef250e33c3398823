#include "checked_fork.h"

#include <errno.h>
#include <fcntl.h>
#include <mqueue.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
typedef struct {
    pthread_mutex_t m;
    pthread_cond_t c;
    pthread_rwlock_t rw;
    pthread_barrier_t b;
    int ready, turn, balance;
} bank;
char NAME[30];
bank *attach(int flags)
{
    int fd = shm_open(NAME, flags | O_RDWR, S_IRUSR | S_IWUSR);
    if (fd < 0) {
        perror("shm_open");
        exit(1);
    }
    ftruncate(fd, sizeof(bank));
    bank *b = mmap(0, sizeof(bank), PROT_WRITE | PROT_READ, MAP_SHARED, fd, 0);
    close(fd);
    return b;
}
int main()
{
    sprintf(NAME, "/bank%d", getpid());
    mkfifo("myfifo", 0666);
    for (int id = 0; id < 3; id++)
        if (fork() == 0) { // they start before the bank is there
            char go;
            int f = open("myfifo", O_RDONLY);
            read(f, &go, 1);
            bank *b = attach(0);
            for (int i = 0; i < 50; i++) {
                pthread_rwlock_wrlock(&b->rw);
                b->balance += id;
                pthread_rwlock_unlock(&b->rw);
            }
            pthread_barrier_wait(&b->b);
            pthread_mutex_lock(&b->m);
            while (b->turn != id)
                pthread_cond_wait(&b->c, &b->m);
            printf("teller %d sees %d\n", id, b->balance);
            fflush(stdout);
            b->turn++;
            pthread_cond_broadcast(&b->c);
            if (id < 2)
                pthread_mutex_unlock(&b->m);
            exit(0);
        }
    bank *b = attach(O_CREAT);
    pthread_mutexattr_t ma;
    pthread_mutexattr_init(&ma);
    pthread_mutexattr_setpshared(&ma, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&ma, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&b->m, &ma);
    pthread_condattr_t ca;
    pthread_condattr_init(&ca);
    pthread_condattr_setpshared(&ca, 1);
    pthread_cond_init(&b->c, &ca);
    pthread_rwlockattr_t ra;
    pthread_rwlockattr_init(&ra);
    pthread_rwlockattr_setpshared(&ra, 1);
    pthread_rwlock_init(&b->rw, &ra);
    pthread_barrierattr_t ba;
    pthread_barrierattr_init(&ba);
    pthread_barrierattr_setpshared(&ba, 1);
    pthread_barrier_init(&b->b, &ba, 3);
    int f = open("myfifo", O_WRONLY);
    write(f, "ggg", 3);
    for (int i = 0; i < 3; i++)
        wait(NULL);
    printf("%s\n", strerror(pthread_mutex_lock(&b->m)));
    pthread_mutex_consistent(&b->m);
    pthread_mutex_unlock(&b->m);
    printf("%d\n", pthread_mutex_trylock(&b->m));
    shm_unlink(NAME);
    unlink("myfifo");
}
