/* What the firmware's ACPI tables say about the machine. */
#pragma once

#include <cpu.h>

struct machine {
    volatile uint32_t *local_apic, *io_apic, *hpet;
    int processors;
    int apic_ids[CPUS_MAX];
};

extern struct machine machine;

/* Fills in `machine`. Call it before paging is on: the tables may be anywhere. */
void acpi_init(void);
