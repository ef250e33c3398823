/* Building water. An oxygen atom picks up two hydrogen atoms. There are enough for one molecule.
 * MISTAKE: both oxygen atoms pick at once, and may get one each. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

sem_t hydrogen_ready, bonded;
pthread_mutex_t picking;

void *hydrogen(void *arg)
{
    sem_post(&hydrogen_ready);
    sem_wait(&bonded);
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
    pthread_t o[2], h;

    sem_init(&hydrogen_ready, 0, 0);
    sem_init(&bonded, 0, 0);
    for (int i = 0; i < 2; i++)
        pthread_create(&o[i], NULL, oxygen, NULL);
    pthread_create(&h, NULL, hydrogen, NULL);
    hydrogen(NULL);
    return pthread_join(h, NULL); /* one oxygen atom is left over */
}
