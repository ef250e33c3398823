/* Built with: ../../museum/shallow_buffer[_fixed].c ../../museum/scenes/stream.c */
#include "../../museum/scenes/buffer.h"

#include <check.h>

/* A buffer with fewer slots would get through the scene. */
static void scene_and_capacity(void)
{
    scene();
    stage_join_all();
    for (int item = 0; item < SLOTS; item++)
        put(item);
    for (int item = 0; item < SLOTS; item++)
        assert(take() == item);
}

CHECK(repair_shallow_buffer, "explore")
{
    stage_perform(scene_and_capacity, NULL);
}
