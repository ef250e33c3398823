/* Built with: ../../museum/nested_monitors.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_nested_monitors, "explore fails=deadlock says=office")
{
    stage_perform(scene, NULL);
}
