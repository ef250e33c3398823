/* Built with: ../../museum/wrong_waiter.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_wrong_waiter, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}
