/* There is one locale, "C". */
#pragma once

#include <stddef.h>

enum { LC_CTYPE, LC_NUMERIC, LC_TIME, LC_COLLATE, LC_MONETARY, LC_MESSAGES, LC_ALL };

char *setlocale(int, const char *);
