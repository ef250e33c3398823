/* Traps: faults, interrupts and system calls. */
#pragma once

#include <trap_frame.h>
#include <upcalls.h>

/* Points this CPU at the handlers. */
void trap_init(void);

/* Runs `handler(argument)` at once, as an interrupt handler. */
void interrupt_run(void (*handler)(void *), void *argument);

/* fault.c: deals with a trap that the running code did not ask for. */
void fault(struct trap_frame *frame);
