/* A bank account that any number of threads may use. */
#pragma once

#include "stage.h"

void account_open(int amount);
void deposit(int amount);

/* Returns the balance. Nobody else is using the account by now. */
int account_close(void);
