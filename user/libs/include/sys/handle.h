/* How each POSIX synchronization object begins. The first three fields are those of a
 * sync_object_t, and all that a system call touches. While they are zero, the kernel's object is
 * yet to be made. */
#pragma once

struct __handle {
    int __number, __part;
    void *__local_memory;
    int __fork_depth; /* of the process that made the kernel's object; negative in shared memory */
    int __user;       /* in shared memory: the one process that may use it; negative if all may */
};
