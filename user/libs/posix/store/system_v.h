/* System V's objects are nodes that are known by a key and an id. */
#pragma once

#include <posix/store/store.h>
#include <sys/ipc.h>

/* Finds or makes a node as IPC_CREAT and IPC_EXCL say, with at least `size` bytes, of which a new
 * one needs `least`. Answers whether it is new. */
int ipc_get(enum node_kind kind, key_t key, int flags, size_t size, size_t least,
            struct node **node);

struct node *ipc_find(enum node_kind kind, int id);

/* Its waiters wake, and find that its id is 0. */
void ipc_remove(struct node *node);

struct ipc_perm ipc_permissions(const struct node *node);
