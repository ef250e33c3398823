/* Building water: two hydrogen atoms and one oxygen atom bond, twice over.
 * MISTAKE: an atom gives up its place before the molecule is complete. */
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>

sem_t hydrogen_places, oxygen_places;
pthread_barrier_t molecule;
pthread_mutex_t lock;
char bonded[8];

void bond(const char *atom, sem_t *places)
{
    sem_wait(places);
    pthread_mutex_lock(&lock);
    strcat(bonded, atom);
    pthread_mutex_unlock(&lock);
#ifdef MISTAKE
    sem_post(places);
    pthread_barrier_wait(&molecule);
#else
    pthread_barrier_wait(&molecule);
    sem_post(places);
#endif
}

void *hydrogen(void *arg)
{
    for (int i = 0; i < 2; i++)
        bond("H", &hydrogen_places);
    return NULL;
}

void *oxygen(void *arg)
{
    bond("O", &oxygen_places);
    return NULL;
}

int main(void)
{
    const char *atoms = "HHOO";
    pthread_t threads[4];

    sem_init(&hydrogen_places, 0, 2);
    sem_init(&oxygen_places, 0, 1);
    pthread_barrier_init(&molecule, NULL, 3);
    for (int i = 0; i < 4; i++)
        pthread_create(&threads[i], NULL, atoms[i] == 'H' ? hydrogen : oxygen, NULL);
    for (int i = 0; i < 4; i++)
        pthread_join(threads[i], NULL);
    puts(bonded);
    assert((bonded[0] == 'O') + (bonded[1] == 'O') + (bonded[2] == 'O') == 1);
    return 0;
}
