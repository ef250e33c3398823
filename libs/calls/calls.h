/* How a system call travels: `int $SYSCALL_VECTOR`, with the number of a row of calls.def in eax
 * and the address of an array of call_argument in edx. The result comes back in eax. */
#pragma once

/* The declarations of everything in the table. */
#include <atomic_counter.h>
#include <barrier.h>
#include <bounded_queue.h>
#include <cas_cell.h>
#include <condition.h>
#include <deadline_map.h>
#include <delay_queue.h>
#include <event.h>
#include <latest_locked.h>
#include <monitor.h>
#include <mutex.h>
#include <posix_calls.h>
#include <rwlock.h>
#include <sem.h>
#include <system_calls.h>
#include <thread.h>
#include <unbounded_queue.h>

enum { SYSCALL_VECTOR = 0x80, CALL_ARGUMENTS_MAX = 5 };

union call_argument {
    intptr_t word;
    int64_t wide;
    timeout_t timeout;
    void *pointer;
    const char *text;
};

/* What the kernel does to an argument before the function sees it. */
enum passing {
    PASS_NOTHING,
    PASS_VALUE,
    PASS_TIMEOUT, /* drops the flags that only the kernel may set */
    PASS_NAME,    /* copies the string in, cut to NAME_SIZE */
    PASS_OUT,     /* supplies a variable, and copies it out on success; NULL is allowed */
    PASS_OBJECT,  /* swaps the user's struct for the object that its handle names */
    PASS_NEW,     /* allocates an object, and on success stores a handle in the user's struct */
};

/* The kinds of argument: (C type, member of call_argument, passing, size, type of object). */
#define INT          (int, word, PASS_VALUE, 0, NULL)
#define ENUM(tag)    (enum tag, word, PASS_VALUE, 0, NULL) /* the function checks its range */
#define ITEM         (intptr_t, word, PASS_VALUE, 0, NULL)
#define ADDRESS      (uintptr_t, word, PASS_VALUE, 0, NULL) /* the function checks it itself */
#define TIME         (nanos_t, wide, PASS_VALUE, 0, NULL)
#define SIGNALS      (signal_set_t, wide, PASS_VALUE, 0, NULL)
#define TIMEOUT      (timeout_t, timeout, PASS_TIMEOUT, 0, NULL)
#define NAME         (const char *, text, PASS_NAME, 0, NULL)
#define OUT(type)    (type *, pointer, PASS_OUT, sizeof(type), NULL) /* up to NAME_SIZE */
#define OBJECT(kind) (kind##_t *, pointer, PASS_OBJECT, 0, &kind##_type)
#define NEW(kind)    (kind##_t *, pointer, PASS_NEW, 0, &kind##_type)
#define ANY_OBJECT   (void *, pointer, PASS_OBJECT, 0, NULL)

#define KIND_TYPE(type, member, passing, size, object)   type
#define KIND_MEMBER(type, member, passing, size, object) member

/* EACH_ARGUMENT(f, none, a, b) is `f(0, a), f(1, b)`. With no arguments it is `none`. */
#define EACH_ARGUMENT(f, none, ...)                                                                \
    EACH_PICK(none, ##__VA_ARGS__, EACH_5, EACH_4, EACH_3, EACH_2, EACH_1, EACH_0)                 \
    (f, none, ##__VA_ARGS__)
#define EACH_PICK(none, a, b, c, d, e, chosen, ...) chosen
#define EACH_0(f, none)                             none
#define EACH_1(f, none, a)                          f(0, a)
#define EACH_2(f, none, a, b)                       f(0, a), f(1, b)
#define EACH_3(f, none, a, b, c)                    f(0, a), f(1, b), f(2, c)
#define EACH_4(f, none, a, b, c, d)                 f(0, a), f(1, b), f(2, c), f(3, d)
#define EACH_5(f, none, a, b, c, d, e)              f(0, a), f(1, b), f(2, c), f(3, d), f(4, e)

#define CALL(function, ...) CALL_AS(function, function, ##__VA_ARGS__)

enum call_number {
#define CALL_AS(stub, function, ...) CALL_##stub,
#include "calls.def"
#undef CALL_AS
    CALL_COUNT
};
