/* A bank account. */
/* Built with: scenes/account.c */
#include "scenes/account.h"

static int balance;

void account_open(int amount)
{
    balance = amount;
}

void deposit(int amount)
{
    balance += amount;
}

int account_close(void)
{
    return balance;
}
