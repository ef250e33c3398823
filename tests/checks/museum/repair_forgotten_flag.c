/* Built with: ../../museum/forgotten_flag[_fixed].c ../../museum/scenes/stream.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_forgotten_flag, "explore")
{
    stage_perform(scene, NULL);
}
