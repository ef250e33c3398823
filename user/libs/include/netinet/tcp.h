/* The options of a TCP socket. */
#pragma once

#include <sys/socket.h>

enum {
    SOL_TCP = 6,
    TCP_NODELAY = 1,
    TCP_MAXSEG,
    TCP_CORK,
    TCP_KEEPIDLE,
    TCP_KEEPINTVL,
    TCP_KEEPCNT
};
