/* The sleeping barber, with one chair in the waiting room.
 * MISTAKE: a customer lets go of the lock between finding a free chair and sitting down. */
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

#define CHAIRS    1
#define CUSTOMERS 2

sem_t customers, barber_ready, mutex;
int waiting = 0;

void *barber(void *unused)
{
    while (1) {
        sem_wait(&customers);
        sem_wait(&mutex);
        waiting--;
        sem_post(&barber_ready);
        sem_post(&mutex);
        printf("The barber is cutting hair\n");
    }
}

void *customer(void *number)
{
    sem_wait(&mutex);
    if (waiting == CHAIRS) {
        sem_post(&mutex);
        printf("Customer %d finds no chair\n", *(int *)number);
        pthread_exit(NULL);
    }
#ifdef MISTAKE
    sem_post(&mutex);
    printf("Customer %d walks to a chair\n", *(int *)number);
    sem_wait(&mutex);
#endif
    waiting++;
    assert(waiting <= CHAIRS);
    sem_post(&customers);
    sem_post(&mutex);
    sem_wait(&barber_ready);
    pthread_exit(NULL);
}

int main(void)
{
    pthread_t barber_thread, threads[CUSTOMERS];
    int numbers[CUSTOMERS], i;

    sem_init(&customers, 0, 0);
    sem_init(&barber_ready, 0, 0);
    sem_init(&mutex, 0, 1);
    pthread_create(&barber_thread, NULL, barber, NULL);
    for (i = 0; i < CUSTOMERS; i++) {
        numbers[i] = i + 1;
        pthread_create(&threads[i], NULL, customer, &numbers[i]);
    }
    for (i = 0; i < CUSTOMERS; i++)
        pthread_join(threads[i], NULL);
    return 0; /* the barber is still asleep */
}
