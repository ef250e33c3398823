/* How instrumented code reaches the explorer. The kernel has one port, and each user process one.
 * Assembly files include this too, and tools/syncore_tool/build/rewrite/ reads its numbers.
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
#define ENTRY_NOTE      (4 << 13) /* one of the notes below stands where a size would */
#define ENTRY_CALL      (5 << 13) /* the library begins, or if `value` is 0 ends, a call of Linux's */
#define ENTRY_LAST      (6 << 13) /* the other threads of the process have all finished */
#define ENTRY_COMPARED  (7 << 13) /* `pc` is one side of a test for equality */
#define ENTRY_MASK      (7 << 13)
#define RETURN_OF_MAIN  1 /* beside ENTRY_RETURN */

#define NOTE_UNSEEN   0 /* an instruction whose effects are not known */
#define NOTE_FRAME    1 /* a function that shares variables has its frame pointer at the address */
#define NOTE_UNSET    2 /* the private variable there is used, and holds UNSET_WORD */
#define NOTE_OBJECT   3 /* a call is about to be given the object there */
#define NOTE_THROW    4 /* a die; `value` is its modulus if that is a variable. See `result` */
#define NOTE_RESULT   5 /* the function there gave the error `value`, or 0, and nobody looks */
#define NOTE_OVERFLOW 6 /* a sum or product did not fit in 32 bits */
#define NOTE_PRINTS   7 /* a call would have printed, but `is_muted` */
#define NOTE_INDEX    8 /* there is a struct bad_index at the address */
#define NOTE_SEEDS    9 /* a generator is given a seed */

#define LOG_ENTRIES 64

/* A no-op in the code is 0x0f 0x1f, one of these, and four bytes. Those are a node's address; or,
 * after a call, a bit for each word of the frame that is dead. Bit i is for -4 * (i + 1) from the
 * frame pointer, but in a followed program the top eight are for the arguments. */
#define MARK_PRIVATE    0x80 /* no other code can reach the frame */
#define MARK_NODE       0x81
#define MARK_FOLLOWED   0x82
#define MARK_IS_PRIVATE 1 /* beside MARK_FOLLOWED */
#define MARK_IS_ENDLESS 4 /* likewise: the call is in no loop that has a way out */
#define MARK_SIZE       7

/* The rest is for a program that is *followed*: see build/rewrite/followed.py. */

#define UNSET_WORD 0xfefefefe /* what its variables and blocks hold at first; it is no address */
#define MARGIN     32         /* bytes that are left free after each global variable and block */

/* A *node* is a place in its code that values pass. These kinds of fact have three numbers each. */
#define FACT_NODE   1 /* a node; its flags */
#define FACT_FEEDS  2 /* a node, which matters if this one does: an address, unless 0; an offset */
#define FACT_UNLESS 3 /* a node, which matters if this address is 0 */
#define FACT_SOURCE 4 /* a node that gets values from outside, if this address is 0 */
#define FACT_FACE   5 /* a node that is a die; one of its outcomes */
#define FACT_FRAME  6 /* a node; where its frame begins, or 0; how many of the next follow */
#define FACT_LOCAL  7 /* the same node; the offset of a variable that others can reach; its size */
#define FACT_GLOBAL 8 /* the address of a variable; its size */

#define NODE_MATTERS    (1 << 0)
#define NODE_LOADS      (1 << 1)
#define NODE_STORES     (1 << 2)
#define NODE_USES       (1 << 3) /* what it loads is computed with, and not just copied */
#define NODE_COPIES     (1 << 4) /* what it stores is just a copy */
#define NODE_INDIRECT   (1 << 5) /* its address is computed */
#define NODE_DIE        (1 << 6)
#define NODE_FIXED_SEED (1 << 7)
#define NODE_MAKES      (1 << 8) /* a call that initializes a synchronization object */
#define NODE_DESTROYS   (1 << 9)
#define NODE_DRAWS      (1 << 10) /* a random number */

/* Each node has a byte in the program, where the kernel may set these. */
#define NODE_IS_ERASED 1 /* its values decide nothing, and are to be made 0 */
#define NODE_IS_IDLE   2 /* a source whose values decide nothing */
#define NODE_IS_THROWN 4 /* a die that the kernel throws */

/* A user program traps as for a system call, with EXPLORE_REQUESTS plus one of these in eax. */
#define EXPLORE_REQUESTS 0x10000
#define REQUEST_DRAIN    0 /* the log is at its limit, and its last access is still to be made */
#define REQUEST_REFUEL   1
#define REQUEST_ATTACH   2 /* the address is the process's port */
#define REQUEST_ATOMIC   3 /* `extra` points to what an exchange expects; 1 if that fails */
#define REQUEST_FORMAT_1 4 /* an ordinary access of `extra` bytes, from gcc's own hooks */
#define REQUEST_FREE     5 /* of `extra` bytes; returns a block that may be used again, or 0 */
#define REQUEST_ORDER    6 /* this and the next three are the functions of <explore_hints.h> */
#define REQUEST_PROGRESS 7
#define REQUEST_BRANCH   8
#define REQUEST_CAVEAT   9
#define REQUEST_SERIES   10 /* which series of random numbers the run is to have */
#define REQUEST_COUNT    11

/* Where hooks.S and instrumented code find the fields of the port, and its size. */
#define PORT_LIMIT         4
#define PORT_FUEL          8
#define PORT_UNSET         12
#define PORT_RESULT        16
#define PORT_CALLER        20
#define PORT_CALLER_STACK  24
#define PORT_LIBRARY_LOCKS 28
#define PORT_IS_QUIET      32
#define PORT_SIZE          (80 + 16 * LOG_ENTRIES)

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
    unsigned idle_draws;        /* here they are no part of any state */
};

struct fact {
    uint32_t kind, first, second, third;
};

struct bad_index {
    int index, length, column;
};

struct port {
    struct log_entry *next; /* NULL: log nothing */
    struct log_entry *limit;
    int fuel;        /* turns of a loop, until the explorer wants control */
    uint32_t unset;  /* UNSET_WORD, or 0 */
    uint32_t result; /* of the latest throw */
    struct port_context context;

    /* The program says these before it attaches. */
    const char *peek; /* the instruction that reads an entry's value, and may fault */
    const struct fact *facts, *facts_end;
    uint8_t *nodes, *nodes_end;

    bool is_format_1; /* a token of that format is being replayed */
    bool is_followed;
    int is_muted; /* nobody wants what the running thread prints */
    struct log_entry log[LOG_ENTRIES];
};

_Static_assert(offsetof(struct port, limit) == PORT_LIMIT &&
                   offsetof(struct port, fuel) == PORT_FUEL &&
                   offsetof(struct port, unset) == PORT_UNSET &&
                   offsetof(struct port, result) == PORT_RESULT &&
                   offsetof(struct port, context.caller) == PORT_CALLER &&
                   offsetof(struct port, context.caller_stack) == PORT_CALLER_STACK &&
                   offsetof(struct port, context.library_locks) == PORT_LIBRARY_LOCKS &&
                   offsetof(struct port, context.is_quiet) == PORT_IS_QUIET &&
                   sizeof(struct port) == PORT_SIZE,
               "the numbers above must be those of the struct");

#define NOTE(which) (ENTRY_NOTE | NOTE_##which << ACCESS_SIZE_SHIFT)

static inline bool is_note(uint32_t kind, uint32_t note)
{
    return (kind & (ENTRY_MASK | 0xff << ACCESS_SIZE_SHIFT)) == note;
}

/* A loop that prints is slow, so it gets fewer turns to a slice. */
enum { FUEL_PER_OUTPUT = 20 };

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
