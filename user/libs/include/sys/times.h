#pragma once

#include <sys/types.h>

struct tms {
    clock_t tms_utime, tms_stime, tms_cutime, tms_cstime;
};

/* In hundredths of a second. tms_utime is what `clock` gives, and the other fields are 0. */
clock_t times(struct tms *);
