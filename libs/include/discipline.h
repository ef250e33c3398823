/* What sets the disciplines apart, for the kernel's monitor and the user library's end of it. */
#pragma once

#include <monitor.h>

/* Where a signal that finds a waiter leaves its signaller. */
enum signaller_place { SIGNALLER_ON_NEXT, SIGNALLER_AT_ENTRY, SIGNALLER_OUTSIDE, SIGNALLER_INSIDE };

static inline enum signaller_place signaller_place(const monitor_t *m)
{
    switch (m->discipline) {
    case SIGNAL_AND_WAIT:
        return SIGNALLER_AT_ENTRY;
    case SIGNAL_AND_RETURN:
        return SIGNALLER_OUTSIDE; /* even if it finds none */
    case SIGNAL_AND_CONTINUE:
        return SIGNALLER_INSIDE;
    default:
        return SIGNALLER_ON_NEXT;
    }
}
