/* A spinlock for just two threads. `self` is 0 for one and 1 for the other. */
#pragma once

#include "stage.h"

/* Spins while the other thread holds the lock. */
void acquire(int self);

void release(int self);
