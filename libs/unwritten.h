/* What a lab's handout has in place of the code that it leaves out. */
#pragma once

#include <failure.h>

/* The arguments after `line` are only there to count as used. */
__attribute__((noreturn)) static inline void unwritten(const char *why, const char *function,
                                                       const char *file, int line, ...)
{
    fail(FAILURE_UNWRITTEN, "%s: %s, at %s:%d", why, function, file, line);
}

#define UNWRITTEN(why, ...) unwritten(why, __func__, __FILE__, __LINE__, ##__VA_ARGS__)

/* Replace this with your own code. */
#define NOT_WRITTEN_YET(...) UNWRITTEN("not written yet", ##__VA_ARGS__)

/* The lab does not need this code, and it would give the answer away. */
#define LEFT_OUT(...) UNWRITTEN("left out of this handout", ##__VA_ARGS__)
