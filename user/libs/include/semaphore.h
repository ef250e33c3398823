/* POSIX's semaphores, on those of the kernel. A zero-filled one has the value 0. */
#pragma once

#include <sys/handle.h>
#include <time.h>

#ifndef SEM_VALUE_MAX
#define SEM_VALUE_MAX 2147483647
#endif

typedef struct {
    struct __handle __handle;
    int __first_value;
} sem_t;

#define SEM_FAILED ((sem_t *)0)

/* The label keeps it apart from the sem_init of <sem.h>. */
int sem_init(sem_t *, int, unsigned) __asm__("posix_sem_init");
int sem_destroy(sem_t *);
int sem_wait(sem_t *);
int sem_trywait(sem_t *);
int sem_timedwait(sem_t *, const struct timespec *);
int sem_post(sem_t *);
int sem_getvalue(sem_t *, int *);

sem_t *sem_open(const char *, int, ...);
int sem_close(sem_t *);
int sem_unlink(const char *);
