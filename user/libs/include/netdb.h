/* The names of hosts and services. Declared only. */
#pragma once

#include <netinet/in.h>

enum { AI_PASSIVE = 1, AI_CANONNAME, AI_NUMERICHOST = 4, AI_V4MAPPED = 8, AI_ALL = 0x10 };
enum { AI_ADDRCONFIG = 0x20, AI_NUMERICSERV = 0x400 };
enum { NI_NUMERICHOST = 1, NI_NUMERICSERV, NI_NOFQDN = 4, NI_NAMEREQD = 8, NI_DGRAM = 16 };
enum { NI_MAXHOST = 1025, NI_MAXSERV = 32 };
enum { EAI_SYSTEM = -11, EAI_MEMORY, EAI_SERVICE = -8, EAI_SOCKTYPE, EAI_FAMILY };
enum { EAI_FAIL = -4, EAI_AGAIN, EAI_NONAME, EAI_BADFLAGS };
enum { HOST_NOT_FOUND = 1, TRY_AGAIN, NO_RECOVERY, NO_DATA };

struct addrinfo {
    int ai_flags, ai_family, ai_socktype, ai_protocol;
    socklen_t ai_addrlen;
    struct sockaddr *ai_addr;
    char *ai_canonname;
    struct addrinfo *ai_next;
};

struct hostent {
    char *h_name, **h_aliases;
    int h_addrtype, h_length;
    char **h_addr_list;
};
#define h_addr h_addr_list[0]

struct servent {
    char *s_name, **s_aliases;
    int s_port;
    char *s_proto;
};

struct protoent {
    char *p_name, **p_aliases;
    int p_proto;
};

extern int h_errno;

int getaddrinfo(const char *, const char *, const struct addrinfo *, struct addrinfo **);
void freeaddrinfo(struct addrinfo *);
int getnameinfo(const struct sockaddr *, socklen_t, char *, socklen_t, char *, socklen_t, int);
const char *gai_strerror(int);
struct hostent *gethostbyname(const char *);
struct hostent *gethostbyaddr(const void *, socklen_t, int);
struct servent *getservbyname(const char *, const char *);
struct protoent *getprotobyname(const char *);
const char *hstrerror(int);
void herror(const char *);
