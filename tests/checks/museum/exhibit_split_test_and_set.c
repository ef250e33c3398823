/* Built with: ../../museum/split_test_and_set.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_split_test_and_set_races, "explore fails=race")
{
    stage_perform(scene, NULL);
}

CHECK(exhibit_split_test_and_set, "explore races=allow fails=assertion says=holders")
{
    stage_perform(scene, NULL);
}
