/* Built with: ../../museum/stolen_permit[_fixed].c ../../museum/scenes/permits.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_stolen_permit, "explore")
{
    stage_perform(scene, NULL);
}
