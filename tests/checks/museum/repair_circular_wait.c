/* Built with: ../../museum/circular_wait[_fixed].c ../../museum/scenes/table.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_circular_wait, "explore")
{
    stage_perform(scene, NULL);
}
