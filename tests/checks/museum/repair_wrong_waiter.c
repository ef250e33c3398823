/* Built with: ../../museum/wrong_waiter[_fixed].c ../../museum/scenes/board.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_wrong_waiter, "explore")
{
    stage_perform(scene, NULL);
}
