/* A semaphore that starts at 0, in a monitor. It must work under Mesa's discipline too. */
#pragma once

#include "stage.h"

/* Takes a permit. Sleeps while there is none. */
void permit_take(void);

void permit_give(void);
