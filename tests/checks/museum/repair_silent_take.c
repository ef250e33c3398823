/* Built with: ../../museum/silent_take[_fixed].c ../../museum/scenes/full_buffer.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_silent_take, "explore")
{
    stage_perform(scene, NULL);
}
