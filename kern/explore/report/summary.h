#pragma once

#include <failure.h>

/* Sends all that a replay of the present run needs. `kind` is how it fails, if it does. */
void summary_mark_schedule(enum failure kind);
