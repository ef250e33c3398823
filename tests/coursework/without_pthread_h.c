/* Gets the types of threads from <stdlib.h>, and has no <time.h> to take `time` and `clock`. */
#include <stdio.h>
#include <stdlib.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

static int gettid() { return syscall(SYS_gettid); }
struct queue { pthread_mutex_t lock; pthread_cond_t filled; struct timespec since; } q;
int time, clock;

void *tick(void *arg) { pthread_mutex_lock(&q.lock); time = ++clock; pthread_mutex_unlock(&q.lock); return arg; }

int main() {
    pthread_t t;
    pthread_mutex_init(&q.lock, NULL);
    pthread_create(&t, NULL, tick, NULL);
    pthread_join(t, NULL);
    printf("time %d %d\n", time, gettid() == getpid());
}
