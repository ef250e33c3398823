/* Built with: ../../museum/early_interrupt.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_early_interrupt, "explore fails=deadlock says=jobs")
{
    stage_perform(scene, NULL);
}
