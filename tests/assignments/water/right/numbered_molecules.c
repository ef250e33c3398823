/* An atom's place in the order of arrival says which molecule is its own. */
#include "water.h"

#include <pthread.h>
#include <stdlib.h>

struct water {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    int hydrogen, oxygen, bonds;
};

struct water *water_create(void)
{
    struct water *w = calloc(1, sizeof *w);

    pthread_mutex_init(&w->lock, NULL);
    pthread_cond_init(&w->changed, NULL);
    return w;
}

static void join(struct water *w, int *arrived, int in_each, void (*bond)(void))
{
    pthread_mutex_lock(&w->lock);
    int mine = (*arrived)++ / in_each;
    while (w->bonds / 3 < mine || w->hydrogen / 2 <= mine || w->oxygen <= mine)
        pthread_cond_wait(&w->changed, &w->lock);
    bond();
    w->bonds++;
    pthread_cond_broadcast(&w->changed);
    while (w->bonds / 3 == mine)
        pthread_cond_wait(&w->changed, &w->lock);
    pthread_mutex_unlock(&w->lock);
}

void water_hydrogen(struct water *w, void (*bond)(void))
{
    join(w, &w->hydrogen, 2, bond);
}

void water_oxygen(struct water *w, void (*bond)(void))
{
    join(w, &w->oxygen, 1, bond);
}

void water_destroy(struct water *w)
{
    free(w);
}
