/* Files by name. Every program is root, so permissions are only
 * kept, and never refuse anything. */
#include <fcntl.h>
#include <posix/store/store.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct device {
    const char *path;
    enum node_kind kind;
} devices[] = {
    {"/dev/null", NODE_NULL},     {"/dev/zero", NODE_ZERO},      {"/dev/tty", NODE_CONSOLE},
    {"/dev/random", NODE_RANDOM}, {"/dev/urandom", NODE_RANDOM},
};

static const char *const standard_paths[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};

/* A device gets its node when it is first named. */
static void add_if_device(const char *path)
{
    struct node *node;

    for (size_t i = 0; i < ARRAY_SIZE(devices); i++)
        if (strcmp(path, devices[i].path) == 0)
            node_open(path, O_CREAT, devices[i].kind, 0666, &node);
}

static bool permits(const struct node *node, int flags)
{
    return (!is_readable(flags) || (node->mode & S_IRUSR)) &&
           (!is_writable(flags) || (node->mode & S_IWUSR));
}

static int open_path(const char *path, int flags, mode_t mode)
{
    INSIDE_STORE;
    struct node *node;

    add_if_device(path);

    int answer = node_open(path, flags, NODE_FILE, mode, &node);

    if (answer == -ENOENT && strncmp(path, "/dev/shm/", strlen("/dev/shm/")) != 0)
        explore_caveat("the program asked for input from a file that is not there: --file gives "
                       "it one");
    if (answer < 0)
        return answer;
    if (answer == false && !permits(node, flags))
        explore_caveat("the program opened a file against its permissions, as only root may");
    if (node->kind == NODE_FOLDER)
        return -EISDIR;
    if (node->kind == NODE_PIPE)
        return pipe_open(node, flags);
    if (node->kind == NODE_FILE && (answer == true || (flags & O_TRUNC)))
        answer = file_resize(node, 0);
    return answer < 0 ? answer : descriptor_open(node, flags);
}

int open(const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    for (size_t number = 0; number < ARRAY_SIZE(standard_paths); number++)
        if (strcmp(path, standard_paths[number]) == 0)
            return dup((int)number);
    return or_errno(BLOCKING(HANDLER_WITHOUT_RESTART, open_path(path, flags, mode)));
}

int creat(const char *path, mode_t mode)
{
    return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

int unlink(const char *path)
{
    INSIDE_STORE;
    struct node *node = node_named(path);

    if (node)
        node_unlink(node);
    return posix_status(node ? 0 : ENOENT);
}

int remove(const char *path) __attribute__((alias("unlink")));

int rename(const char *from, const char *to)
{
    INSIDE_STORE;
    struct node *node = node_named(from), *replaced = node_named(to);
    int answer = node ? 0 : -ENOENT;

    if (node && node->kind == NODE_FILE)
        answer = node_reserve(node, node->size); /* it is no longer as the host gave it */
    if (answer == 0)
        answer = node_rename(node, to);
    if (answer == 0 && replaced && replaced != node)
        node_unlink(replaced);
    return or_errno(answer);
}

int truncate(const char *path, off_t size)
{
    INSIDE_STORE;
    struct node *node = node_named(path);

    return or_errno(node ? file_resize(node, size) : -ENOENT);
}

int chmod(const char *path, mode_t mode)
{
    INSIDE_STORE;
    struct node *node = node_named(path);

    if (node)
        node->mode = mode & 0777;
    return posix_status(node ? 0 : ENOENT);
}

/* The mask is kept for the program to read back. With one user, it has nobody to keep out. */
mode_t umask(mode_t mask)
{
    static mode_t present = 022;

    return __atomic_exchange_n(&present, mask & 0777, __ATOMIC_RELAXED);
}

int mkdir(const char *path, mode_t mode)
{
    INSIDE_STORE;
    struct node *folder;
    int answer = node_open(path, O_CREAT | O_EXCL, NODE_FOLDER, mode, &folder);

    return answer < 0 ? or_errno(answer) : 0;
}

static mode_t type_of(enum node_kind kind)
{
    if (kind >= NODE_CONSOLE && kind <= NODE_RANDOM)
        return S_IFCHR;
    return kind == NODE_FOLDER ? S_IFDIR : kind == NODE_PIPE ? S_IFIFO : S_IFREG;
}

static int describe(const struct node *node, struct stat *facts)
{
    mode_t type = type_of(node->kind);
    off_t size = type == S_IFREG ? (off_t)node->size : 0;

    *facts = (struct stat){.st_ino = (uintptr_t)node - SHARED_LIBRARY,
                           .st_mode = type | node->mode,
                           .st_nlink = node->name != NULL,
                           .st_size = size,
                           .st_blksize = PAGE,
                           .st_blocks = ROUND_UP(size, PAGE) / 512};
    return 0;
}

int stat(const char *path, struct stat *facts)
{
    INSIDE_STORE;
    const struct node *node = node_named(path);

    return node ? describe(node, facts) : posix_status(ENOENT);
}

int lstat(const char *path, struct stat *facts) __attribute__((alias("stat")));

int fstat(int number, struct stat *facts)
{
    INSIDE_STORE;
    const struct description *open = description_of(number);

    return open ? describe(open->node, facts) : posix_status(EBADF);
}

int access(const char *path, int wanted)
{
    struct stat facts = {0}; /* gcc 16 cannot see that stat fills it */

    if (stat(path, &facts) < 0)
        return -1;
    return posix_status((wanted & X_OK) && !(facts.st_mode & 0111) ? EACCES : 0);
}

int mkstemp(char *path)
{
    static const char blank[] = "XXXXXX";
    size_t length = strlen(path), digits = sizeof blank - 1;

    if (length < digits || strcmp(path + length - digits, blank) != 0)
        return posix_status(EINVAL);
    for (unsigned attempt = 0;; attempt++) {
        snprintf(path + length - digits, sizeof blank, "%06u", attempt % 1000000);

        int number = open(path, O_RDWR | O_CREAT | O_EXCL, 0600);

        if (number >= 0 || errno != EEXIST)
            return number;
    }
}

int shm_open(const char *name, int flags, mode_t mode)
{
    char path[OBJECT_PATH_SIZE];
    int answer = object_path(path, "/dev/shm/", name);

    return answer < 0 ? or_errno(answer) : open(path, flags | O_CLOEXEC, mode);
}

int object_unlink(const char *folder, const char *name)
{
    char path[OBJECT_PATH_SIZE];

    return object_path(path, folder, name) < 0 ? posix_status(ENOENT) : unlink(path);
}

int shm_unlink(const char *name)
{
    return object_unlink("/dev/shm/", name);
}
