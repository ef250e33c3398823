/* Built with: ../../museum/thrifty_signal.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_thrifty_signal, "explore fails=deadlock")
{
    stage_perform(scene, NULL);
}

CHECK(exhibit_thrifty_signal_is_right_under_hoare, "explore")
{
    stage_perform(scene, "hoare");
}
