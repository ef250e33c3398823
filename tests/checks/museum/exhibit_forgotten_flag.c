/* Built with: ../../museum/forgotten_flag.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_forgotten_flag, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}
