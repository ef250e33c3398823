/* Built with: ../../museum/thrifty_signal[_fixed].c ../../museum/scenes/full_buffer.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_thrifty_signal, "explore")
{
    stage_perform(scene, NULL);
}
