/* Internet addresses, and the network's order of bytes. */
#pragma once

#include <stdint.h>
#include <sys/socket.h>

typedef uint16_t in_port_t;
typedef uint32_t in_addr_t;

enum { IPPROTO_IP, IPPROTO_ICMP, IPPROTO_TCP = 6, IPPROTO_UDP = 17, IPPROTO_IPV6 = 41 };
enum { IP_TOS = 1, IP_TTL, IPV6_V6ONLY = 26, INET_ADDRSTRLEN = 16, INET6_ADDRSTRLEN = 46 };

#define INADDR_ANY       0x00000000U
#define INADDR_LOOPBACK  0x7f000001U
#define INADDR_BROADCAST 0xffffffffU
#define INADDR_NONE      0xffffffffU

struct in_addr {
    in_addr_t s_addr;
};

struct in6_addr {
    uint8_t s6_addr[16];
};

struct sockaddr_in {
    sa_family_t sin_family;
    in_port_t sin_port;
    struct in_addr sin_addr;
    unsigned char sin_zero[8];
};

struct sockaddr_in6 {
    sa_family_t sin6_family;
    in_port_t sin6_port;
    uint32_t sin6_flowinfo;
    struct in6_addr sin6_addr;
    uint32_t sin6_scope_id;
};

extern const struct in6_addr in6addr_any, in6addr_loopback;

#define htons(number) __builtin_bswap16(number)
#define ntohs(number) __builtin_bswap16(number)
#define htonl(number) __builtin_bswap32(number)
#define ntohl(number) __builtin_bswap32(number)
