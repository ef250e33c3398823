/* In a user program each semaphore is an object in the kernel, which `destroy` must give back. */
#pragma once

#include "../usage.h"

/* The first playing may leave what lasts, such as the table of handles. */
#define CLASSIC_CHECK_TIDY(...)                                                                    \
    do {                                                                                           \
        CLASSIC_CHECK(__VA_ARGS__);                                                                \
        struct usage before = usage_now();                                                         \
        CLASSIC_CHECK(__VA_ARGS__);                                                                \
        CHECK_THAT(usage_is_back_to(before),                                                       \
                   "destroy must call sync_destroy on all that init made");                        \
    } while (0)
