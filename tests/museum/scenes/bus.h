/* The lock of a data bus, which threads of any priority use. */
#pragma once

#include "stage.h"

void bus_init(void);
void bus_destroy(void);

/* Sleeps while another thread has the bus. An urgent thread waits for that one alone. */
void bus_lock(void);

void bus_unlock(void);
