/* Built with: ../../museum/nested_monitors[_fixed].c ../../museum/scenes/post.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_nested_monitors, "explore")
{
    stage_perform(scene, NULL);
}
