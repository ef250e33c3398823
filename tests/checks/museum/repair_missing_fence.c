/* Built with: ../../museum/missing_fence[_fixed].c ../../museum/scenes/pair.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_missing_fence, "explore")
{
    stage_perform(scene, NULL);
}
