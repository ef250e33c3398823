/* Built with: ../../museum/starved_writer.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_starved_writer, "explore fails=assertion says=OVERTAKING")
{
    stage_perform(scene, NULL);
}
