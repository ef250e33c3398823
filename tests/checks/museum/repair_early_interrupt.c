/* Built with: ../../museum/early_interrupt[_fixed].c ../../museum/scenes/worker.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_early_interrupt, "explore")
{
    stage_perform(scene, NULL);
}
