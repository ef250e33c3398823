/* Built with: ../../museum/miscounted_barrier.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_miscounted_barrier, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}
