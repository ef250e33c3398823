/* The release's marks for speed, which now mean nothing. */
#pragma once

#include <defs.h>

#define SPECIALIZED
#define ASIDE(function, pointer) (function(pointer) != 0)
