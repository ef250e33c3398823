/* Built with: ../../museum/missing_fence.c */
#include "../../museum/scenes/stage.h"

#include <check.h>

CHECK(exhibit_missing_fence, "explore fails=assertion says=holders")
{
    stage_perform(scene, NULL);
}
