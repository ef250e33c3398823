/* The clock: one 64-bit counter that every CPU reads. */
#pragma once

#include <timeout.h>

void hpet_init(void);

/* The time since hpet_init. */
nanos_t hpet_now(void);
