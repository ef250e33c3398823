/* Built with: ../../museum/miscounted_barrier[_fixed].c ../../museum/scenes/rounds.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_miscounted_barrier, "explore")
{
    stage_perform(scene, NULL);
}
