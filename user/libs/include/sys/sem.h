/* System V's sets of semaphores. As on Linux, the program itself defines `union semun`. */
#pragma once

#include <sys/ipc.h>

#define _SEM_SEMUN_UNDEFINED 1

#define SEM_UNDO 0x1000

#define GETPID  11
#define GETVAL  12
#define GETALL  13
#define GETNCNT 14
#define GETZCNT 15
#define SETVAL  16
#define SETALL  17

struct sembuf {
    unsigned short sem_num;
    short sem_op, sem_flg;
};

struct semid_ds {
    struct ipc_perm sem_perm;
    time_t sem_otime, sem_ctime;
    unsigned long sem_nsems;
};

struct timespec;

int semget(key_t, int, int);
int semop(int, struct sembuf *, size_t);
int semtimedop(int, struct sembuf *, size_t, const struct timespec *);
int semctl(int, int, int, ...);
