/* One preemption breaks it under Mesa, so that is the bound for all three. */
/* Built with: ../../museum/stolen_permit.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_stolen_permit, "explore bound=1 fails=assertion says=taken_given")
{
    stage_perform(scene, NULL);
}

CHECK(exhibit_stolen_permit_is_right_under_hoare, "explore bound=1")
{
    stage_perform(scene, "hoare");
}

CHECK(exhibit_stolen_permit_is_right_under_signal_and_wait, "explore bound=1")
{
    stage_perform(scene, "wait");
}
