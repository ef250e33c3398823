#include "show.h"
#include <mqueue.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>

static struct {
    long type;
    char text[9000];
} letter;

static int change(int set, int index, int amount, int flags)
{
    return semop(set, &(struct sembuf){index, amount, flags}, 1);
}

static void semaphore_sets(void)
{
    int set = semget(IPC_PRIVATE, 2, 0600);
    struct sembuf both[] = {{0, -1, IPC_NOWAIT}, {1, -1, IPC_NOWAIT}}, blink[] = {{0, -1, 0}};

    SHOW(semget(IPC_PRIVATE, 0, 0600));
    SHOW(semctl(set, 0, SETVAL, 1));
    SHOW(semctl(set, 0, SETVAL, 40000));
    SHOW(semctl(set, 2, GETVAL));
    SHOW(semop(set, both, 2));
    SHOW(semctl(set, 0, GETVAL));
    SHOW(change(set, 2, 1, 0));
    SHOW(change(set, 0, 32767, 0));
    SHOW(semtimedop(set, &(struct sembuf){1, -1, 0}, 1, &(struct timespec){0, 1000}));
    IN_CHILD(change(set, 1, 3, SEM_UNDO); change(set, 1, -1, 0); change(set, 0, -1, SEM_UNDO));
    SHOW(10 * semctl(set, 0, GETVAL) + semctl(set, 1, GETVAL));
    if (fork() == 0) {
        SHOW(change(set, 0, 0, 0));
        SHOW(change(set, 1, -1, 0));
        exit(0);
    }
    while (semctl(set, 0, GETZCNT) == 0)
        usleep(100);
    semop(set, blink, 1);
    change(set, 0, 1, 0);
    while (semctl(set, 1, GETNCNT) == 0)
        usleep(100);
    semctl(set, 0, IPC_RMID);
    wait(NULL);
    SHOW(change(set, 0, 1, 0));
}

static int post(int queue, long type, size_t size)
{
    letter.type = type;
    return msgsnd(queue, &letter, size, IPC_NOWAIT);
}

static long fetch(int queue, long type, size_t size, int flags)
{
    long length = msgrcv(queue, &letter, size, type, flags | IPC_NOWAIT);

    return length < 0 ? -1 : 1000 * length + letter.type;
}

static void system_v_queues(void)
{
    int queue = msgget(IPC_PRIVATE, 0600);
    struct msqid_ds facts;

    for (int i = 0; i < 6; i++)
        post(queue, "\4\3\2\2\7\5"[i], 10 + i);
    SHOW(post(queue, 0, 1));
    SHOW(post(queue, 1, 9000));
    SHOW(msgctl(queue, IPC_STAT, &facts) + facts.msg_qnum + 100 * facts.msg_cbytes);
    SHOW(fetch(queue, -3, 99, 0));
    SHOW(fetch(queue, 4, 99, MSG_EXCEPT));
    SHOW(fetch(queue, 7, 5, 0));
    SHOW(fetch(queue, 7, 5, MSG_NOERROR));
    SHOW(fetch(queue, 6, 99, 0));
    SHOW(fetch(queue, 0, 99, 0));
    SHOW(post(queue, 1, 8192));
    SHOW(post(queue, 1, 8192));
    SHOW(msgctl(queue, IPC_RMID, NULL));
    SHOW(fetch(queue, 0, 99, 0));
}

static void segments(void)
{
    key_t key = 0x53000000 + getpid();
    struct shmid_ds facts;

    SHOW(shmget(key, 10, 0600));
    SHOW(shmget(key, 0, IPC_CREAT | 0600));
    int id = shmget(key, 5000, IPC_CREAT | 0600), *one = shmat(id, NULL, 0);
    int *other = shmat(id, NULL, 0);

    SHOW(shmget(key, 10, IPC_CREAT | IPC_EXCL | 0600));
    SHOW(shmget(key, 9000, 0600));
    IN_CHILD(shmctl(id, IPC_STAT, &facts); one[1200] = facts.shm_nattch);
    SHOW(shmctl(id, IPC_RMID, NULL));
    SHOW(shmget(key, 10, 0600));
    SHOW(shmdt(one + 1));
    SHOW(shmdt(one));
    SHOW(other[1200]);
    SHOW(shmctl(id, IPC_STAT, &facts) + facts.shm_segsz + facts.shm_nattch);
    SHOW(shmdt(other));
    SHOW(shmat(id, NULL, 0));
}

static void named_objects(void)
{
    char name[32];
    unsigned priority;

    sprintf(name, "/syncore-test-%d", getpid());
    SHOW(sem_open(name, 0) ? 0 : -1);
    sem_t *sem = sem_open(name, O_CREAT, 0600, 1);

    SHOW(sem_open(name, O_CREAT, 0600, 5) == sem);
    SHOW(sem_open(name, O_CREAT | O_EXCL, 0600, 5) ? 0 : -1);
    SHOW(sem_close(sem) + sem_unlink(name));
    SHOW(sem_unlink(name));
    IN_CHILD(SHOW(sem_trywait(sem)));
    SHOW(sem_trywait(sem));
    SHOW(shm_open(name, O_RDWR, 0));

    mqd_t queue = mq_open(name, O_CREAT | O_RDWR, 0600, &(struct mq_attr){0, 3, 16});

    SHOW(mq_unlink(name));
    SHOW(mq_timedreceive(queue, letter.text, 16, NULL, soon()));
    for (int i = 0; i < 4; i++)
        SHOW(mq_timedsend(queue, "abcd", 1 + i, i % 2, soon()));
    SHOW(mq_send(queue, letter.text, 17, 0));
    SHOW(mq_receive(queue, letter.text, 15, NULL));
    mq_setattr(queue, &(struct mq_attr){O_NONBLOCK}, NULL);
    for (int i = 0; i < 4; i++)
        SHOW(mq_receive(queue, letter.text, 16, &priority));
}

int main(void)
{
    semaphore_sets();
    system_v_queues();
    segments();
    named_objects();
}
