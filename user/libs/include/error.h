/* Two headers have this name: syncore's error codes, and GNU's messages. */
#pragma once

#include "../../../libs/error.h"

#ifdef _GNU_SOURCE
void error(int, int, const char *, ...) __attribute__((__format__(__printf__, 3, 4)));
#endif
