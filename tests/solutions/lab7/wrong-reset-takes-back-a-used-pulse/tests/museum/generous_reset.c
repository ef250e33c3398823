/* Built with: scenes/gate.c */
#include "scenes/gate.h"

#include <automatic.h>

static auto_monitor_t gate;
static int pulses_given;

void gate_init(void)
{
    auto_init(&gate);
    sync_set_name(&gate, "gate");
}

void gate_destroy(void)
{
    sync_destroy(&gate);
}

void gate_wait(void)
{
    auto_enter(&gate);
    auto_wait(&gate, pulses_given > 0);
    pulses_given--;
    auto_leave(&gate);
}

void gate_pulse(void)
{
    auto_enter(&gate);
    pulses_given++;
    auto_leave(&gate);
}

void gate_reset(void)
{
    auto_enter(&gate);
    pulses_given = 0;
    auto_leave(&gate);
}
