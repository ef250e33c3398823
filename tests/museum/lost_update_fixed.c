/* An addition is a read and then a write. The mutex keeps other deposits from coming between. */
/* Built with: scenes/account.c */
#include "scenes/account.h"

#include <mutex.h>

static mutex_t lock; /* guards the balance */
static int balance;

void account_open(int amount)
{
    mutex_init(&lock, MUTEX_PLAIN);
    balance = amount;
}

void deposit(int amount)
{
    mutex_lock(&lock);
    balance += amount;
    mutex_unlock(&lock);
}

int account_close(void)
{
    sync_destroy(&lock);
    return balance;
}
