#pragma once

#include <failure.h>
#include <runtime.h>

/* Reports threads that can never get on. `victim` is one of them, or CLOCK for all. */
NORETURN void hang_report(enum failure kind, int victim);

NORETURN void hang_report_livelock(const char *explanation);
