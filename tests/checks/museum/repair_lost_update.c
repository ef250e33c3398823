/* Built with: ../../museum/lost_update[_fixed].c ../../museum/scenes/account.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_lost_update, "explore")
{
    stage_perform(scene, NULL);
}
