/* Sockets. Declared only: there is no network. */
#pragma once

#include <sys/select.h>
#include <sys/uio.h>

typedef unsigned socklen_t;
typedef unsigned short sa_family_t;

enum { AF_UNSPEC, AF_UNIX, AF_LOCAL = AF_UNIX, AF_INET, AF_INET6 = 10 };
enum { PF_UNSPEC, PF_UNIX, PF_LOCAL = PF_UNIX, PF_INET, PF_INET6 = 10 };
enum { SOCK_STREAM = 1, SOCK_DGRAM, SOCK_RAW, SOCK_SEQPACKET = 5 };
enum { SOCK_NONBLOCK = 04000, SOCK_CLOEXEC = 02000000 };
enum { SOL_SOCKET = 1, SOMAXCONN = 4096, SCM_RIGHTS = 1, SCM_CREDENTIALS };
enum { SO_DEBUG = 1, SO_REUSEADDR, SO_TYPE, SO_ERROR, SO_DONTROUTE, SO_BROADCAST, SO_SNDBUF };
enum { SO_RCVBUF = 8, SO_KEEPALIVE, SO_OOBINLINE, SO_LINGER = 13, SO_REUSEPORT = 15, SO_PASSCRED };
enum { SO_PEERCRED = 17, SO_RCVLOWAT, SO_SNDLOWAT, SO_RCVTIMEO, SO_SNDTIMEO };
enum { MSG_OOB = 1, MSG_PEEK, MSG_DONTROUTE = 4, MSG_CTRUNC = 8, MSG_TRUNC = 0x20 };
enum { MSG_DONTWAIT = 0x40, MSG_EOR = 0x80, MSG_WAITALL = 0x100, MSG_NOSIGNAL = 0x4000 };
enum { SHUT_RD, SHUT_WR, SHUT_RDWR };

struct sockaddr {
    sa_family_t sa_family;
    char sa_data[14];
};

struct sockaddr_storage {
    sa_family_t ss_family;
    long __room[31];
};

struct linger {
    int l_onoff, l_linger;
};

struct msghdr {
    void *msg_name;
    socklen_t msg_namelen;
    struct iovec *msg_iov;
    size_t msg_iovlen;
    void *msg_control;
    size_t msg_controllen;
    int msg_flags;
};

struct cmsghdr {
    size_t cmsg_len;
    int cmsg_level, cmsg_type;
};

#ifdef __USE_GNU
struct ucred {
    pid_t pid;
    uid_t uid;
    gid_t gid;
};
#endif

#define CMSG_LEN(size)    (sizeof(struct cmsghdr) + (size))
#define CMSG_SPACE(size)  CMSG_LEN(((size) + 3) & ~3U)
#define CMSG_DATA(header) ((unsigned char *)((header) + 1))
#define CMSG_FIRSTHDR(message)                                                                     \
    ((struct cmsghdr *)((message)->msg_controllen >= CMSG_LEN(0) ? (message)->msg_control : 0))
struct cmsghdr *CMSG_NXTHDR(struct msghdr *, struct cmsghdr *);

int socket(int, int, int);
int socketpair(int, int, int, int[2]);
int bind(int, const struct sockaddr *, socklen_t);
int listen(int, int);
int accept(int, struct sockaddr *, socklen_t *);
int connect(int, const struct sockaddr *, socklen_t);
int shutdown(int, int);
int getsockname(int, struct sockaddr *, socklen_t *);
int getpeername(int, struct sockaddr *, socklen_t *);
int getsockopt(int, int, int, void *, socklen_t *);
int setsockopt(int, int, int, const void *, socklen_t);
ssize_t send(int, const void *, size_t, int);
ssize_t sendto(int, const void *, size_t, int, const struct sockaddr *, socklen_t);
ssize_t sendmsg(int, const struct msghdr *, int);
ssize_t recv(int, void *, size_t, int);
ssize_t recvfrom(int, void *, size_t, int, struct sockaddr *, socklen_t *);
ssize_t recvmsg(int, struct msghdr *, int);
