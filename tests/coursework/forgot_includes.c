/* Leans on what glibc's headers happen to pull in, and uses names that they leave free. */
#include <stdio.h>
#include <stdlib.h>
#include <pthread.h>
#include <semaphore.h>

typedef enum { false, true } bool;
int signal, wait, read, write, link, pipe, sleep_time, stat, open, kill, pause, index, send, log;
sem_t full, empty, mutex;
int queue[4], list, thread, yield, error, up, down, min, max;
int32_t small; int64_t big; pid_t who; time_t when; struct timeval tv; struct timespec ts; fd_set fds;
sigset_t mask; ssize_t n; key_t key; mode_t mode;

void *producer() { sem_wait(&empty); queue[write++] = 7; sem_post(&full); }
void consumer(int id) { sem_wait(&full); printf("%d got %d\n", id, queue[read++]); usleep(10); }

main() {
    pthread_t a, b;
    char *s = malloc(10), *t = alloca(4);
    srand(time(NULL));
    strcpy(s, "hello");
    sem_init(&empty, 0, 4); sem_init(&full, 0, 0);
    pthread_create(&a, NULL, producer, NULL);
    pthread_create(&b, NULL, (void *)consumer, (void *)1);
    pthread_join(a, NULL); pthread_join(b, NULL);
    printf("%d %c %.1f %d\n", (int)strlen(s), toupper(s[0]), sqrt(16.0), WEXITSTATUS(256));
}
