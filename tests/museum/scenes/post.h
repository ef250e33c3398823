/* A post office with one box, which holds one letter: a number that is not 0. */
#pragma once

#include "stage.h"

void office_open(void);
void office_close(void);

/* The box must be empty. */
void send(int letter);

/* Sleeps while the box is empty. */
int collect(void);

/* How many calls of send and collect have been completed. */
int customers_served(void);
