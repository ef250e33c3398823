/* A notice board in a Mesa monitor. It holds one notice, a number that is not 0. */
#pragma once

#include "stage.h"

/* Replaces what is on the board. */
void board_post(int notice);

/* Both sleep while the board is empty, and return the notice. The first leaves it there. */
int board_read(void);
int board_remove(void);
