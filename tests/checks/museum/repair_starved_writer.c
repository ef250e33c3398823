/* Built with: ../../museum/starved_writer[_fixed].c ../../museum/scenes/busy_library.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_starved_writer, "explore")
{
    stage_perform(scene, NULL);
}
