/* What the release had here is in <sched.h>. */
#pragma once

#include <observe.h>
#include <sched.h>
#include <thread.h>
