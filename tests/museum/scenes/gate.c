/* A visitor waits at a gate, which is reset and only later pulsed. Then the same again, but with
 * an unused pulse for the reset to drop. */
/* Built with: stage.c */
#include "gate.h"

static _Atomic bool pulsed;

static void visitor(void)
{
    gate_wait();
    assert(pulsed);
}

static void admit_visitor(void)
{
    pulsed = true;
    gate_pulse();
    stage_join_all();
    pulsed = false;
}

void scene(void)
{
    gate_init();
    stage_start("ada", visitor);
    gate_reset();
    admit_visitor();

    gate_pulse();
    gate_reset();
    stage_start("ben", visitor);
    admit_visitor();
    gate_destroy();
}
