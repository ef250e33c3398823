/* Built with: ../../museum/lost_signal[_fixed].c ../../museum/scenes/news.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(repair_lost_signal, "explore")
{
    stage_perform(scene, NULL);
}
