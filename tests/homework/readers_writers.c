/* Readers and writers, readers first.
 * MISTAKE: the first reader releases the count's lock before it shuts the writers out. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

sem_t wrt;
pthread_mutex_t mutex;
int data = 1, readcount = 0;

void *writer(void *arg)
{
    sem_wait(&wrt);
    data *= 2;
    sem_post(&wrt);
    return 0;
}

void *reader(void *arg)
{
    pthread_mutex_lock(&mutex);
    int first = ++readcount == 1;
#ifdef MISTAKE
    pthread_mutex_unlock(&mutex);
    if (first)
        sem_wait(&wrt);
#else
    if (first)
        sem_wait(&wrt);
    pthread_mutex_unlock(&mutex);
#endif

    printf("Reader %lu sees %d\n", (unsigned long)pthread_self(), data);

    pthread_mutex_lock(&mutex);
    if (--readcount == 0)
        sem_post(&wrt);
    pthread_mutex_unlock(&mutex);
    return 0;
}

int main()
{
    pthread_t read[2], write;

    pthread_mutex_init(&mutex, NULL);
    sem_init(&wrt, 0, 1);
    pthread_create(&read[0], NULL, reader, NULL);
    pthread_create(&read[1], NULL, reader, NULL);
    pthread_create(&write, NULL, writer, NULL);
    pthread_join(read[0], NULL);
    pthread_join(read[1], NULL);
    pthread_join(write, NULL);
    pthread_mutex_destroy(&mutex);
    sem_destroy(&wrt);
    return 0;
}
