/* Which extensions the headers declare. As on Linux, a program that has not asked for an extension
 * may use its name for something else. */
#pragma once

#if !defined(__STRICT_ANSI__) || defined(_GNU_SOURCE) || defined(_DEFAULT_SOURCE) ||               \
    defined(_BSD_SOURCE) || defined(_POSIX_C_SOURCE) || defined(_XOPEN_SOURCE)
#define __USE_MISC 1
#endif

#if defined(_GNU_SOURCE) && !defined(__USE_GNU)
#define __USE_GNU 1
#endif
