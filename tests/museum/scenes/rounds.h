/* A cyclic barrier for PARTIES threads, in a Mesa monitor. */
#pragma once

#include "stage.h"

enum { PARTIES = 2 };

/* Sleeps until all the parties have arrived. The barrier is then ready for the next round. */
void meet(void);
