/* The address of a local socket. */
#pragma once

#include <string.h>

struct sockaddr_un {
    unsigned short sun_family;
    char sun_path[108];
};

#define SUN_LEN(address) (offsetof(struct sockaddr_un, sun_path) + strlen((address)->sun_path))
