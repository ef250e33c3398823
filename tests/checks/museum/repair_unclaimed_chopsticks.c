/* Built with: ../../museum/unclaimed_chopsticks[_fixed].c ../../museum/scenes/table.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_unclaimed_chopsticks, "explore")
{
    stage_perform(scene, NULL);
}
