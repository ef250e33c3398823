/* The interrupt controllers: a local APIC in each CPU, with its timer, and the I/O APIC. */
#pragma once

#include <timeout.h>

/* Once, on the first CPU: silences the old controllers and measures the timer's speed. */
void apic_init(void);

/* On every CPU. Returns its APIC id. */
int apic_init_cpu(void);

/* Has a device's interrupts delivered to the calling CPU. */
void apic_route(int irq, int vector);

void apic_acknowledge(void);
void apic_send(int apic_id, int vector);

/* Sends them INIT, and gives them time to obey. */
void apic_reset_other_cpus(void);

/* Starts a CPU that has been reset, in real mode at the beginning of `page`. */
void apic_start_cpu(int apic_id, uintptr_t page);

/* Asks for one timer interrupt on this CPU, in place of any asked for before. It may come early.
 * With a `delay` of TIME_NEVER there is none. */
void apic_set_alarm(nanos_t delay);
