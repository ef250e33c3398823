/* The cigarette smokers. The agent lays out two ingredients, and the one who has the third smokes.
 * MISTAKE: the agent signals one smoker, who may be the wrong one. */
#include <pthread.h>
#include <stdio.h>

enum { NOTHING = -1, TOBACCO, PAPER, MATCHES };

const char *NAME[] = {"tobacco", "paper", "matches"};
pthread_mutex_t table = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t laid = PTHREAD_COND_INITIALIZER;
int missing = NOTHING;

void *smoker(void *arg)
{
    int mine = (int)(long)arg;

    pthread_mutex_lock(&table);
    while (missing != mine)
        pthread_cond_wait(&laid, &table);
    printf("The smoker with %s smokes\n", NAME[mine]);
    missing = NOTHING;
    pthread_mutex_unlock(&table);
    return NULL;
}

int main(void)
{
    pthread_t smokers[2];

    for (long i = TOBACCO; i <= PAPER; i++) /* the one with matches is away */
        pthread_create(&smokers[i], NULL, smoker, (void *)i);
    pthread_mutex_lock(&table);
    missing = PAPER;
#ifdef MISTAKE
    pthread_cond_signal(&laid);
#else
    pthread_cond_broadcast(&laid);
#endif
    pthread_mutex_unlock(&table);
    pthread_join(smokers[PAPER], NULL);
    return 0; /* the other goes without */
}
