/* Built with: ../../museum/lost_signal.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_lost_signal, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}
