/* Built with: ../../museum/generous_reset[_fixed].c ../../museum/scenes/gate.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_generous_reset, "explore")
{
    stage_perform(scene, NULL);
}
