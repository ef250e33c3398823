#pragma once

#include <endian.h>
#include <limits.h>
#include <signal.h>
#include <sys/types.h>
#include <unistd.h>

#define MAXPATHLEN     PATH_MAX
#define MAXHOSTNAMELEN HOST_NAME_MAX
#define NBBY           CHAR_BIT

#define MIN(a, b)        ((a) < (b) ? (a) : (b))
#define MAX(a, b)        ((a) > (b) ? (a) : (b))
#define howmany(n, unit) (((n) + (unit)-1) / (unit))
#define roundup(n, unit) (howmany(n, unit) * (unit))
#define powerof2(n)      (((n) & ((n)-1)) == 0)
