#include "checked_fork.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ipc.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/types.h>
#include <sys/wait.h>
#include <unistd.h>
union semun {
    int val;
    struct semid_ds *buf;
    unsigned short *array;
};
struct msg {
    long type;
    char text[100];
};
int semid, shmid, qid;
void P(int n)
{
    struct sembuf s = {n, -1, n == 0 ? SEM_UNDO : 0};
    semop(semid, &s, 1);
}
void V(int n)
{
    struct sembuf s = {n, 1, n == 0 ? SEM_UNDO : 0};
    semop(semid, &s, 1);
}
void cleanup(int sig)
{
    shmctl(shmid, IPC_RMID, 0);
    semctl(semid, 0, IPC_RMID);
    msgctl(qid, IPC_RMID, NULL);
    printf("cleaned up on %d\n", sig);
    exit(0);
}
int main(int argc, char **argv)
{
    key_t key = ftok(".", 'x');
    if (key == -1) {
        perror("ftok");
        exit(1);
    }
    shmid = shmget(key, 1024, 0666 | IPC_CREAT);
    semid = semget(key, 3, IPC_CREAT | 0666);
    qid = msgget(IPC_PRIVATE, 0600);
    unsigned short init[] = {1, 4, 0};
    union semun u;
    u.array = init;
    semctl(semid, 0, SETALL, u);
    pid_t kids[2];
    for (int k = 0; k < 2; k++)
        if ((kids[k] = fork()) == 0) {
            int *b = (int *)shmat(shmget(key, 0, 0), 0, 0);
            for (int i = 1; i <= 10; i++) {
                P(1);
                P(0);
                b[2 + b[0]++ % 4] = i * (k + 1);
                V(0);
                V(2);
            }
            struct msg m;
            msgrcv(qid, &m, 100, getpid(), 0);
            strcat(m.text, " back");
            m.type = 1;
            msgsnd(qid, &m, strlen(m.text) + 1, 0);
            if (k)
                P(0); // never given back
            shmdt(b);
            for (;;)
                sleep(1);
        }
    int *b = shmat(shmid, NULL, 0), sum = 0;
    for (int i = 0; i < 20; i++) {
        P(2);
        P(0);
        sum += b[2 + b[1]++ % 4];
        V(0);
        V(1);
    }
    printf("sum %d\n", sum);
    for (int k = 0; k < 2; k++) {
        struct msg m = {kids[k]};
        sprintf(m.text, "hello %d", k);
        msgsnd(qid, &m, sizeof m.text, 0);
        printf("%d ", (int)msgrcv(qid, &m, sizeof m.text, 1, 0));
        puts(m.text);
    }
    while (semctl(semid, 0, GETVAL))
        usleep(1000);
    for (int k = 0; k < 2; k++) {
        int st;
        kill(kids[k], k ? SIGKILL : SIGTERM);
        waitpid(kids[k], &st, 0);
        printf("killed by %d\n", WTERMSIG(st));
    }
    P(0);
    signal(SIGINT, cleanup);
    kill(getpid(), SIGINT);
    puts("not here");
}
