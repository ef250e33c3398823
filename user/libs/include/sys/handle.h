/* How each POSIX synchronization object begins: with the first three fields of a sync_object_t,
 * which are all that a system call touches. While they are zero, the kernel's object is yet to be
 * made. */
#pragma once

struct __handle {
    int __number, __part;
    void *__local_memory;
};
