/* Two tellers move money between two accounts, in opposite directions.
 * MISTAKE: each locks the account that it draws from first. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>

struct account {
    int number;
    double balance;
    pthread_mutex_t lock;
};

struct account accounts[2] = {{0, 100.0, PTHREAD_MUTEX_INITIALIZER},
                              {1, 100.0, PTHREAD_MUTEX_INITIALIZER}};

void transfer(struct account *from, struct account *to, double amount)
{
    struct account *first = from, *second = to;

#ifndef MISTAKE
    if (to->number < from->number) {
        first = to;
        second = from;
    }
#endif
    pthread_mutex_lock(&first->lock);
    pthread_mutex_lock(&second->lock);
    if (from->balance >= amount) {
        from->balance -= amount;
        to->balance += amount;
        printf("moved %.2f from %d to %d\n", amount, from->number, to->number);
    }
    pthread_mutex_unlock(&second->lock);
    pthread_mutex_unlock(&first->lock);
}

void *teller(void *arg)
{
    long id = (long)arg;

    for (int i = 0; i < 2; i++)
        transfer(&accounts[id], &accounts[1 - id], 12.5 * (id + 1));
    return NULL;
}

int main()
{
    pthread_t tellers[2];

    for (long i = 0; i < 2; i++)
        pthread_create(&tellers[i], NULL, teller, (void *)i);
    for (int i = 0; i < 2; i++)
        pthread_join(tellers[i], NULL);
    assert(accounts[0].balance + accounts[1].balance == 200.0);
}
