/* Built with: ../../museum/priority_inversion[_fixed].c ../../museum/scenes/bus.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_priority_inversion, "explore")
{
    stage_perform(scene, NULL);
}
