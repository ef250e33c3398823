/* Built with: scenes/gate.c */
#include "scenes/gate.h"

static monitor_t hall;
static int unused;

void gate_init(void)
{
    monitor_init(&hall, 1);
}

void gate_destroy(void)
{
    sync_destroy(&hall);
}

void gate_wait(void)
{
    monitor_enter(&hall);
    if (unused == 0)
        cond_wait(&hall.cv[0]);
    unused--;
    monitor_leave(&hall);
}

void gate_pulse(void)
{
    monitor_enter(&hall);
    unused++;
    cond_signal(&hall.cv[0]);
    monitor_leave(&hall);
}

void gate_reset(void)
{
    monitor_enter(&hall);
    unused = 0;
    monitor_leave(&hall);
}
