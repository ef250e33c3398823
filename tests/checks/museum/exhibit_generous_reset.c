/* Built with: ../../museum/generous_reset.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_generous_reset, "explore fails=assertion says=pulsed")
{
    stage_perform(scene, NULL);
}
