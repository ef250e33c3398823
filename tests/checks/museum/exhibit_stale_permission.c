/* Built with: ../../museum/stale_permission.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_stale_permission, "explore fails=assertion says=writers")
{
    stage_perform(scene, NULL);
}

CHECK(exhibit_stale_permission_is_right_under_hoare, "explore")
{
    stage_perform(scene, "hoare");
}

CHECK(exhibit_stale_permission_is_right_under_signal_and_wait, "explore")
{
    stage_perform(scene, "wait");
}
