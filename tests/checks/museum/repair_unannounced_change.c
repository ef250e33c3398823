/* Built with: ../../museum/unannounced_change[_fixed].c ../../museum/scenes/cafe.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_unannounced_change, "explore")
{
    stage_perform(scene, NULL);
}
