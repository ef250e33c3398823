/* The store: what Linux keeps in its kernel for files, pipes and System V, we keep in the memory
 * that a job's processes share. It is one monitor, with conditions for each node. Everything here
 * is guarded by its mutex, and every function must be called inside unless it says otherwise.
 *
 * A process may end at any moment outside, and tidies nothing. The next one to come in does that
 * for it, and the kernel sees to it that those who are waiting come and look. */
#pragma once

#include <posix/posix.h>
#include <runtime.h>
#include <sys/types.h>

enum {
    PAGE = 4096,
    FILE_SIZE_MAX = 16 << 20,
    DESCRIPTORS_MAX = 1024,
    PIPE_CAPACITY = 65536,
};

enum node_kind {
    NODE_FILE = 1, /* also what shm_open makes */
    NODE_FOLDER,   /* only a name: a file needs no folder to be in */
    NODE_PIPE,
    NODE_CONSOLE,
    NODE_NULL,
    NODE_ZERO,
    NODE_RANDOM,
    NODE_SEMAPHORE,
    NODE_POSIX_QUEUE,
    NODE_SEGMENT, /* this and the rest are System V's */
    NODE_SEMAPHORE_SET,
    NODE_QUEUE,
};

/* As much of a mutex or a condition as the kernel touches. */
struct handle {
    int number;
    char rest[USER_OBJECT_SIZE - sizeof(int)];
};

struct store_condition {
    struct handle handle; /* made by the first to wait */
    bool awaited;
};

/* How a record begins that must go when the process `pid` does. */
struct claim {
    struct claim *next;
    pid_t pid;
};

/* What SEM_UNDO will add to one semaphore of a set. */
struct undo {
    struct claim claim;
    int index, amount;
};

/* A file, a pipe, or any other thing that processes share. */
struct node {
    /* The host reads these first fields, in tools/syncore_tool/machine/files.py. */
    struct node *next;
    enum node_kind kind;
    char *name; /* NULL if it has none, or no longer */
    char *data;
    size_t size;
    size_t capacity; /* 0 while `data` is the host's copy, which must not change */

    int references; /* by its name or id, descriptions, mappings and waiters */
    int mappings;   /* while there are any, `data` must not move */
    mode_t mode;
    int readers, writers; /* descriptions */
    struct store_condition readable, writable, met;
    struct claim *requests; /* of those that wait to be served, in order of arrival */
    struct claim *locks, *undos;

    int id; /* 0 if it has none, or no longer */
    key_t key;
    bool has_operated; /* a set of semaphores: programs wait for its sem_otime not to be 0 */
    bool is_removed;   /* a segment, which lives on while it is mapped */
    pid_t creator, last_reader, last_writer;

    size_t start;             /* a pipe: where its oldest byte is */
    unsigned meetings;        /* and how often it was opened while its other end was open */
    struct message *messages; /* a queue: `size` is their length in all */
    size_t message_count, message_count_max, message_size_max, size_max;
};

struct message {
    struct message *next;
    long type;
    unsigned priority;
    size_t size;
    char text[];
};

/* One opening of a node. `dup` and `fork` share it, and so its offset. */
struct description {
    struct node *node;
    int flags, references;
    off_t offset;
};

struct descriptor {
    struct descriptor *next; /* in order of number */
    int number;
    bool close_on_exec;
    struct description *description;
};

struct mapping {
    struct mapping *next;
    uintptr_t start, end;
    struct node *node;
};

/* A process that has used the store, or whose parent had. */
struct member {
    struct member *next;
    pid_t pid;
    struct descriptor *descriptors;
    struct mapping *mappings;
};

struct store_root {
    struct handle mutex;
    struct node *nodes; /* the host reads this too */
    struct member *members;
    struct description *input;         /* what standard input is at first */
    struct store_condition any_change; /* for poll */
    int last_id;
    uint32_t random; /* the state of /dev/random */
    size_t used;
    void *free_blocks[32]; /* by the logarithm of their size */
};

#define store ((struct store_root *)SHARED_LIBRARY)

/* The caller's process; NULL until it first comes in. */
extern struct member *this_member;

/* store.c */

/* Keeps the thread inside until the end of the block. No signal's handler runs meanwhile. */
#define INSIDE_STORE __attribute__((cleanup(store_leave), unused)) int inside_store = store_enter()

int store_enter(void);
void store_leave(const int *inside);

/* Waits until the condition is announced, or maybe less long. The caller must have a reference to
 * its node. `what` is its name in reports. Answers 0, -EINTR, -ECANCELED or -ETIMEDOUT. */
int store_wait(struct store_condition *condition, const char *what, timeout_t timeout);
void store_announce(struct store_condition *condition);

void claim_append(struct claim **list, struct claim *claim);
void claim_remove(struct claim **list, struct claim *claim); /* and frees it */

/* blocks.c. These give zero-filled memory, or NULL. A block's size is a power of two, and one of a
 * page or more starts a page. A record has any size. */
size_t block_size_for(size_t size);
void *block_new(size_t size);
void block_free(void *block, size_t size);
void *record_new(size_t size);
void record_free(void *record);

/* node.c */

/* Returns a node with one reference, or NULL. */
struct node *node_new(enum node_kind kind);
void node_put(struct node *node);

/* Keeps a reference to a node until the end of the block. */
#define HOLDING(held)                                                                              \
    __attribute__((cleanup(node_let_go), unused)) struct node *held_node =                         \
        ((held)->references++, (held))
void node_let_go(struct node *const *node);

struct node *node_named(const char *path);

/* Finds or makes a node as O_CREAT and O_EXCL say. Answers whether it is new. */
int node_open(const char *path, int flags, enum node_kind kind, mode_t mode, struct node **node);
int node_rename(struct node *node, const char *path);
void node_unlink(struct node *node);

/* Makes `data` the node's own, with room for `size` bytes. Answers 0, -EFBIG or -ENOSPC. */
int node_reserve(struct node *node, size_t size);

/* Writes into `path` where Linux keeps the object that POSIX calls `name`. Needs no lock. */
enum { OBJECT_PATH_SIZE = 280 };
int object_path(char *path, const char *folder, const char *name);

/* paths.c: unlink, for such an object. Not to be called inside. */
int object_unlink(const char *folder, const char *name);

/* given.c: makes nodes of the host's files; returns a new one for standard input, or NULL. */
void given_files_add(void);
struct node *given_input(void);

/* descriptor.c */

struct description *description_of(int number);

/* Answers the lowest free number, which now stands for a new description of the node. */
int descriptor_open(struct node *node, int flags);
int descriptor_close(struct member *member, int number);
void descriptors_open_standard(void);
int descriptors_copy(struct member *child);

/* Works out again which of the standard descriptors lead to the console. */
void descriptors_review(void);

static inline bool is_readable(int flags)
{
    return (flags & 3) != 1;
}

static inline bool is_writable(int flags)
{
    return (flags & 3) != 0;
}

/* file.c and pipe.c */
int file_read(struct node *file, off_t offset, void *buffer, size_t size);
int file_write(struct node *file, off_t offset, const void *buffer, size_t size);
int file_resize(struct node *file, off_t size);
int pipe_read(struct node *pipe, int flags, char *buffer, size_t size);
int pipe_write(struct node *pipe, int flags, const char *buffer, size_t size);
int pipe_open(struct node *pipe, int flags);

/* file_lock.c: releases the locks that this process has by fcntl, or this description by flock. */
void file_unlock(struct node *file, pid_t pid, const struct description *description);
struct flock;
int file_lock_control(int number, int command, struct flock *range);

/* mapping.c. The first answers 0 and stores the address. */
int mapping_add(struct node *node, size_t offset, size_t size, bool writable, void **address);
int mapping_remove(uintptr_t start, uintptr_t end);
struct mapping *mapping_starting_at(const void *address, enum node_kind kind);
int mappings_copy(struct member *child);
void mappings_drop(struct member *member);
