/* Dining philosophers. Seat i is between utensils i and (i + 1) % seats, and needs both to eat.
 * Only a neighbour may keep a philosopher waiting. The monitor, if it is used, is Hoare's. */
#pragma once

#include "stage.h"

enum { SEATS_MAX = CONDITIONS };

void table_lay(int seats);
void table_clear(void);

/* Sleeps until the philosopher has both utensils. */
void pick_up(int seat);

void put_down(int seat);
