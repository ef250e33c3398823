/* Built with: ../../museum/stale_permission[_fixed].c ../../museum/scenes/library.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_stale_permission, "explore")
{
    stage_perform(scene, NULL);
}
