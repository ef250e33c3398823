/* A condition that goes with a mutex. */
#pragma once

#include "stage.h"

#include <mutex.h>

void news_init(void);
void news_destroy(void);

/* Gives up the mutex, and sleeps until the next signal. Returns with the mutex. */
void news_wait(mutex_t *lock);

/* Wakes every waiter. */
void news_signal_all(void);
