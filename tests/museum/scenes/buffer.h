/* A first-in, first-out buffer in a monitor. */
#pragma once

#include "stage.h"

/* The capacity, except where the exhibit says that it has one slot. */
enum { SLOTS = 2 };

/* Sleeps while the buffer is full. */
void put(int item);

/* Sleeps while the buffer is empty. */
int take(void);
