/* Dining philosophers, with a waiter who limits how many sit down.
 * MISTAKE: the waiter lets them all in. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define N 3

sem_t room, chopstick[N];

void *philosopher(void *num)
{
    int i = *(int *)num;

    free(num);
    sem_wait(&room);
    sem_wait(&chopstick[i]);
    sem_wait(&chopstick[(i + 1) % N]);
    printf("Philosopher %d is eating\n", i);
    usleep(rand() % 1000);
    sem_post(&chopstick[(i + 1) % N]);
    sem_post(&chopstick[i]);
    sem_post(&room);
} /* no return */

int main()
{
    pthread_t tid[N];
    int i;

    srand(time(NULL));
#ifdef MISTAKE
    sem_init(&room, 0, N);
#else
    sem_init(&room, 0, N - 1);
#endif
    for (i = 0; i < N; i++)
        sem_init(&chopstick[i], 0, 1);
    for (i = 0; i < N; i++) {
        int *seat = malloc(sizeof(int));

        *seat = i;
        if (pthread_create(&tid[i], NULL, philosopher, seat) != 0) {
            perror("pthread_create");
            exit(EXIT_FAILURE);
        }
    }
    for (i = 0; i < N; i++)
        pthread_join(tid[i], NULL);
}
