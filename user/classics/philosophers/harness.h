/* The harness that checks a solution to the dining philosophers. */
#pragma once

#include "../common/crowd.h"
#include "dining.h"

extern const struct classic philosophers;

scene_t only_neighbours_wait, everyone_dines;

draw_t draw_table;
