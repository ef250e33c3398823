/* A spinlock. */
#pragma once

#include "stage.h"

/* Spins while another thread holds the lock. */
void acquire(void);

void release(void);
