/* An event with pulse-one and reset. */
#pragma once

#include "stage.h"

void gate_init(void);
void gate_destroy(void);

/* Uses up a pulse. Sleeps while there is none. */
void gate_wait(void);

/* Releases the oldest waiter. With nobody waiting, the pulse is kept for the next. */
void gate_pulse(void);

/* Drops the unused pulses. It releases nobody. */
void gate_reset(void);
