// The way one textbook's examples are written: whole functions in a header, checked with assert.
#ifndef __helpers_h__
#define __helpers_h__
#include <sys/time.h>
#include <sys/stat.h>
#include <assert.h>
#include <pthread.h>
#ifdef __linux__
#include <semaphore.h>
#endif

double Now() {
    struct timeval t;
    int rc = gettimeofday(&t, NULL);
    assert(rc == 0);
    return (double) t.tv_sec + (double) t.tv_usec/1e6;
}

#define Start(t, f, a)   assert(pthread_create(t, NULL, f, a) == 0);
#define Finish(t, v)     assert(pthread_join(t, v) == 0);
#ifdef __linux__
#define Sem_make(s, v)   assert(sem_init(s, 0, v) == 0);
#define Sem_down(s)      assert(sem_wait(s) == 0);
#define Sem_up(s)        assert(sem_post(s) == 0);
#endif
#endif
