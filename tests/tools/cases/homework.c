/* Programs as students write them: large, endless, or in need of input. */
#include "cases.h"

int votes;

void *vote(void *unused)
{
    votes++;
    return NULL;
}

void asks_how_many(void)
{
    char line[20];

    if (fgets(line, sizeof line, stdin))
        together(atoi(line), vote);
}

void wants_an_option(void)
{
    if (!mended)
        puts("usage: poll VOTERS");
    else
        together(2, vote);
}

void long_preparation(void)
{
    for (int i = 0; i < 60000; i++) {
        pthread_mutex_lock(&lock);
        votes += rand() % 2;
        pthread_mutex_unlock(&lock);
    }
    together(2, vote);
}

void *vote_if_chosen(void *number)
{
    return (long)number % 500 == 417 ? vote(NULL) : NULL;
}

void two_in_a_thousand(void)
{
    together(1000, vote_if_chosen);
}

atomic_int moving;

void *move_or_inspect(void *number)
{
    if (number == (void *)0) {
        moving = 1;
        moving = 0;
    }
    pthread_mutex_lock(&lock);
    votes++;
    pthread_mutex_unlock(&lock);
    assert(number != (void *)99 || !moving);
    return NULL;
}

void needle_among_a_hundred(void)
{
    together(100, move_or_inspect);
}

enum { JUNCTIONS = 12 };
pthread_mutex_t junctions[JUNCTIONS];

void *shunt(void *number)
{
    pthread_mutex_t *here = &junctions[(long)number];
    pthread_mutex_t *next = &junctions[((long)number + 1) % JUNCTIONS];

    for (int trip = 1;; trip++) {
        pthread_mutex_lock(here);
        pthread_mutex_lock(next);
        printf("train %ld, trip %d\n", (long)number, trip);
        pthread_mutex_unlock(next);
        pthread_mutex_unlock(here);
        usleep(1000 + rand() % 1000);
    }
}

void circle_line(void)
{
    together(JUNCTIONS, shunt);
}

void mistake_after_many_rounds(void)
{
    pthread_mutex_t *till = calloc(1, sizeof *till); /* the allocation */

    pthread_mutex_init(till, NULL);
    for (int customer = 1; customer <= 3500; customer++) {
        if (customer < 3500)
            pthread_mutex_lock(till);
        else
            pthread_mutex_unlock(till); /* the last step */
        pthread_mutex_unlock(till);
    }
}

int stop;

void *raise_stop(void *unused)
{
    __atomic_store_n(&stop, 1, __ATOMIC_SEQ_CST);
    return NULL;
}

void polls_a_volatile(void)
{
    pthread_t other = start(raise_stop, NULL);

    while (!*(volatile int *)&stop)
        sched_yield();
    join(other);
}

void *open_or_enter(void *side)
{
    pthread_mutex_lock(&lock);
    if (side) {
        votes = 1;
        pthread_cond_broadcast(&changed);
    } else if (votes == 0) {
        pthread_cond_wait(&changed, &lock);
    }
    assert(votes == 1);
    pthread_mutex_unlock(&lock);
    return NULL;
}

void waits_with_if(void)
{
    together(2, open_or_enter);
}

int main(int argc, char **argv)
{
    CASE(asks_how_many);
    CASE(wants_an_option);
    CASE(long_preparation);
    CASE(two_in_a_thousand);
    CASE(needle_among_a_hundred);
    CASE(circle_line);
    CASE(mistake_after_many_rounds);
    CASE(polls_a_volatile);
    CASE(waits_with_if);
    return 2;
}
