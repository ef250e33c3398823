/* Built with: ../../museum/unannounced_change.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_unannounced_change, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}
