/* How instrumented code reaches the explorer. The kernel has one port, and each user process one.
 * Assembly files include this too, and tools/syncore_tool/build/instrument.py has its numbers.
 *
 * Ordinary accesses go into the port's log, which the explorer reads when it next gets control.
 * That is soon enough, since no other thread can run meanwhile. The rest are requests. */
#pragma once

/* The kind of an access is a set of these, with its size in bytes above them. */
#define ACCESS_READ       (1 << 0)
#define ACCESS_WRITE      (1 << 1)
#define ACCESS_ATOMIC     (1 << 2)
#define ACCESS_ACQUIRE    (1 << 3)
#define ACCESS_RELEASE    (1 << 4)
#define ACCESS_SEQ_CST    (1 << 5)
#define ACCESS_WEAK       (1 << 6)  /* a compare-and-exchange that may fail for no reason */
#define ACCESS_ASSEMBLY   (1 << 7)  /* a locked instruction or a fence, in inline assembly */
#define ACCESS_LIBRARY    (1 << 8)  /* by the C library, for the line that called it */
#define ACCESS_LOCKED     (1 << 9)  /* under one of that library's own locks */
#define ACCESS_QUIET      (1 << 10) /* one of its atomics: neither a point nor part of a race */
#define ACCESS_FLOAT      (1 << 11) /* the function may have values in floating-point registers */
#define ACCESS_OBJECT     (1 << 12) /* a call on the synchronization object there */
#define ACCESS_SIZE_SHIFT 16

/* Above its size, a compare-and-exchange has the order that applies if it fails. */
#define FAILURE_ORDER_SHIFT 24

/* Entries of the log that are no access. */
#define ENTRY_FENCE     (1 << 13)
#define ENTRY_RETURN    (2 << 13) /* the stack below the address is dead now */
#define ENTRY_ALLOCATED (3 << 13) /* the block at the address has `value` bytes */
#define ENTRY_UNSEEN    (4 << 13) /* an instruction whose effects are not known */
#define ENTRY_CALL      (5 << 13) /* the library begins, or if `value` is 0 ends, a call of Linux's */
#define ENTRY_LAST      (6 << 13) /* the other threads of the process have all finished */
#define ENTRY_COMPARED  (7 << 13) /* `pc` is one side of a test for equality */
#define ENTRY_MASK      (7 << 13)
#define RETURN_OF_MAIN  1 /* beside ENTRY_RETURN */

#define LOG_ENTRIES 64

/* A user program traps as for a system call, with EXPLORE_REQUESTS plus one of these in eax. */
#define EXPLORE_REQUESTS 0x10000
#define REQUEST_DRAIN    0 /* the log is at its limit, and its last access is still to be made */
#define REQUEST_REFUEL   1
#define REQUEST_ATTACH   2 /* the address is the process's port */
#define REQUEST_ATOMIC   3 /* `extra` points to what an exchange expects; 1 if that fails */
#define REQUEST_FORMAT_1 4 /* an ordinary access of `extra` bytes, from gcc's own hooks */
#define REQUEST_FREE     5 /* of `extra` bytes; returns a block that may be used again, or 0 */
#define REQUEST_ORDER    6 /* this and the rest are the functions of <explore_hints.h> */
#define REQUEST_PROGRESS 7
#define REQUEST_BRANCH   8
#define REQUEST_CAVEAT   9
#define REQUEST_COUNT    10

#ifndef __ASSEMBLER__
#include <defs.h>

struct log_entry {
    uintptr_t address, pc;
    uint32_t kind;
    uint32_t value; /* of the word at the address, before the access */
};

/* The part of a port that belongs to the running thread. */
struct port_context {
    uintptr_t caller;           /* the latest call by watched code; 0: the library is not watched */
    uintptr_t caller_stack;     /* the library's own frames are below this */
    int library_locks;          /* how many of the C library's own it holds */
    int is_quiet;               /* the next atomic operation is the library's */
    int is_fenceless;           /* on Linux, what the library is doing may have no fence in it */
    uintptr_t posix_objects[2]; /* the latest that the library was asked to use */
};

/* hooks.S lays this out too. */
struct port {
    struct log_entry *next; /* NULL: log nothing */
    struct log_entry *limit;
    int fuel; /* turns of a loop, until the explorer wants control */
    struct port_context context;
    const char *peek; /* the instruction that reads an entry's value, and may fault */
    int is_format_1;  /* a token of that format is being replayed */
    struct log_entry log[LOG_ENTRIES];
};

extern const char explore_peek[];
extern struct port explore_port;

/* Each side defines this. `pc` is in the instruction for which it is made. */
uintptr_t explore_request(int request, uintptr_t address, uint32_t kind, uintptr_t pc,
                          uintptr_t extra);

/* Logs an access, or another entry, from C. */
void explore_log(uint32_t kind, const volatile void *address, uintptr_t pc, uint32_t value);

/* The instruction that called the function in which this stands. */
#define CALLER ((uintptr_t)__builtin_return_address(0) - 1)
#endif
