/* The types of POSIX, and the short names that came from BSD. */
#pragma once

#include <features.h>
#include <stddef.h>
#include <sys/pthread_types.h>

typedef __INT8_TYPE__ int8_t;
typedef __INT16_TYPE__ int16_t;
typedef __INT32_TYPE__ int32_t;
typedef __INT64_TYPE__ int64_t;
typedef __UINT8_TYPE__ u_int8_t;
typedef __UINT16_TYPE__ u_int16_t;
typedef __UINT32_TYPE__ u_int32_t;
typedef __UINT64_TYPE__ u_int64_t;

typedef unsigned char u_char;
typedef unsigned short ushort, u_short;
typedef unsigned int uint, u_int;
typedef unsigned long ulong, u_long;
typedef char *caddr_t;

typedef int ssize_t;
typedef long off_t, blksize_t, blkcnt_t;
typedef long long off64_t, loff_t;
typedef unsigned long dev_t, ino_t, nlink_t, fsblkcnt_t, fsfilcnt_t;
typedef unsigned mode_t, uid_t, gid_t, id_t;
typedef int pid_t, key_t;
typedef long time_t, clock_t, suseconds_t;
typedef int clockid_t;
typedef void *timer_t;
typedef unsigned useconds_t;

/* Names that an editor's completion takes from glibc's prototypes. */
typedef __UINT8_TYPE__ __uint8_t;
typedef __UINT16_TYPE__ __uint16_t;
typedef __UINT32_TYPE__ __uint32_t;
typedef __UINT64_TYPE__ __uint64_t;
typedef int32_t __int32_t;
typedef int64_t __int64_t;
typedef pid_t __pid_t;
typedef time_t __time_t;
typedef useconds_t __useconds_t;
typedef suseconds_t __suseconds_t;
