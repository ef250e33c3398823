/* Built with: ../../museum/shallow_buffer.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_shallow_buffer, "explore fails=assertion says=expected")
{
    stage_perform(scene, NULL);
}
