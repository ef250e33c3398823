/* The numbers, those of 32-bit Linux, that `syscall` takes. */
#pragma once

/* There is no futex. Its number is a name that nothing defines, so that the linker says so. */
extern const char __futex[] __asm__("SYS_futex");

#define __NR_getpid      20
#define __NR_sched_yield 158
#define __NR_gettid      224
#define __NR_futex       ((long)__futex)

#define SYS_getpid      __NR_getpid
#define SYS_sched_yield __NR_sched_yield
#define SYS_gettid      __NR_gettid
#define SYS_futex       __NR_futex
