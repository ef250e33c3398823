/* The harness that checks a solution to readers and writers. */
#pragma once

#include "../common/crowd.h"
#include "room.h"

extern const struct classic readers_writers;
extern const struct role reader, writer;

scene_t readers_share_the_room, writer_has_the_room_alone, policy_is_kept, everyone_visits;

draw_t draw_room;
