/* Built with: ../../museum/priority_inversion.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_priority_inversion, "explore fails=assertion says=OVERTAKING")
{
    stage_perform(scene, NULL);
}
