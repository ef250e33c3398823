/* Built with: ../../museum/silent_take.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_silent_take, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}
