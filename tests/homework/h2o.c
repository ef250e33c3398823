/* Building two molecules of water. Each oxygen atom picks up two hydrogen atoms and lets them go.
 * MISTAKE: both oxygen atoms pick at once, and may get one each. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

sem_t hydrogen_ready, bonded;
pthread_mutex_t picking;

void *hydrogen(void *arg)
{
    for (int i = 0; i < 2; i++) {
        sem_post(&hydrogen_ready);
        sem_wait(&bonded);
    }
    return NULL;
}

void *oxygen(void *arg)
{
#ifndef MISTAKE
    pthread_mutex_lock(&picking);
#endif
    sem_wait(&hydrogen_ready);
    sem_wait(&hydrogen_ready);
    puts("H2O");
    sem_post(&bonded);
    sem_post(&bonded);
#ifndef MISTAKE
    pthread_mutex_unlock(&picking);
#endif
    return NULL;
}

int main(void)
{
    pthread_t threads[3];

    sem_init(&hydrogen_ready, 0, 0);
    sem_init(&bonded, 0, 0);
    for (int i = 0; i < 3; i++)
        pthread_create(&threads[i], NULL, i < 2 ? hydrogen : oxygen, NULL);
    oxygen(NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    return 0;
}
