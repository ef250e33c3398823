/* A set of signals, for the headers that need nothing else of <signal.h>. */
#pragma once

typedef struct {
    unsigned long long __bits; /* signal n is bit n - 1 */
} sigset_t;
