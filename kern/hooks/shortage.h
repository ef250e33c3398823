/* Makes one chosen allocation fail, so that a test can try every path that must cope with that.
 * Only the debug and explorer builds have this; in the ordinary kernel it compiles to nothing. */
#pragma once

#include <defs.h>

#ifdef OBSERVE
/* Has the nth request from now for an object, pages or a kernel stack fail. 0 calls that off.
 * Returns whether the one chosen before is still to come. */
bool shortage_plan(int nth);

/* For the allocators: whether this is the request that is to fail. */
bool shortage_strikes(void);
#else
#define shortage_strikes() false
#endif
