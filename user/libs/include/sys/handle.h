/* How each POSIX synchronization object begins: with the first two fields of a sync_object_t, which
 * are all that a system call reads. While they are zero, the kernel's object is yet to be made. */
#pragma once

struct __handle {
    int __number, __part;
};
