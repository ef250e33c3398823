/* Older names for some limits. */
#pragma once

#include <float.h>
#include <limits.h>

#define MAXSHORT  SHRT_MAX
#define MININT    INT_MIN
#define MAXINT    INT_MAX
#define MAXLONG   LONG_MAX
#define MAXFLOAT  FLT_MAX
#define MAXDOUBLE DBL_MAX
