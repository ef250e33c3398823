/* Built with: ../../museum/unclaimed_chopsticks.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_unclaimed_chopsticks, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}
