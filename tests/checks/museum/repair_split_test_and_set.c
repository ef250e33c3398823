/* Built with: ../../museum/split_test_and_set[_fixed].c ../../museum/scenes/booth.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_split_test_and_set, "explore")
{
    stage_perform(scene, NULL);
}
