/* Built with: ../../museum/circular_wait.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_circular_wait, "explore fails=deadlock says=fork0_fork1_fork2")
{
    stage_perform(scene, NULL);
}
