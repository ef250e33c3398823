/* Built with: ../../museum/lost_update.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_lost_update_races, "explore fails=race")
{
    stage_perform(scene, NULL);
}

CHECK(exhibit_lost_update, "explore races=allow fails=assertion says=130")
{
    stage_perform(scene, NULL);
}
