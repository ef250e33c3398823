/* Built with: scenes/gate.c */
#include "scenes/gate.h"

#include <automatic.h>

static auto_monitor_t gate;
static int tickets_taken, pulses_given;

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
    int ticket = ++tickets_taken;
    auto_wait(&gate, pulses_given >= ticket);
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
    pulses_given = tickets_taken = 0;
    auto_leave(&gate);
}
