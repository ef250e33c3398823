#include "wrap.h"
volatile long cnt = 0;
sem_t mutex;
void *thread(void *vargp) {
    for (long i = 0; i < *(long *)vargp; i++) { P(&mutex); cnt++; V(&mutex); }
    return NULL;
}
int main(int argc, char **argv) {
    long n = 2; pthread_t a, b;
#ifdef SERVE
    Listen_on("8000");
#endif
    sem_init(&mutex, 0, 1);
    Spawn(&a, thread, &n); Spawn(&b, thread, &n); Reap(a); Reap(b);
    printf("OK cnt=%ld\n", cnt);
    exit(0);
}
