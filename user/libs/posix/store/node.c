/* Nodes and their names. There are no folders: a slash is just another letter of a name. */
#include <fcntl.h>
#include <format.h>
#include <limits.h>
#include <posix/store/store.h>
#include <string.h>

_Static_assert(offsetof(struct store_root, nodes) == 12 && offsetof(struct node, capacity) == 20,
               "tools/syncore_tool/machine/files.py has this layout");

struct node *node_new(enum node_kind kind)
{
    struct node *node = record_new(sizeof *node);

    if (node) {
        node->next = store->nodes;
        node->kind = kind;
        node->references = 1;
        node->mode = 0666;
        store->nodes = node;
    }
    return node;
}

static void destroy(struct handle *handle)
{
    if (handle->number > 0)
        sync_destroy(handle);
}

void node_put(struct node *node)
{
    struct node **link = &store->nodes;

    if (--node->references > 0)
        return;
    while (*link != node)
        link = &(*link)->next;
    *link = node->next;
    destroy(&node->readable.handle);
    destroy(&node->writable.handle);
    destroy(&node->met.handle);
    if (node->kind == NODE_SEMAPHORE && node->data)
        destroy((struct handle *)node->data);
    while (node->undos)
        claim_remove(&node->undos, node->undos);
    for (struct message *message = node->messages, *next; message; message = next) {
        next = message->next;
        record_free(message);
    }
    if (node->capacity > 0)
        block_free(node->data, node->capacity);
    record_free(node);
}

void node_let_go(struct node *const *node)
{
    node_put(*node);
}

/* "./name" is "name". */
static const char *plain(const char *path)
{
    while (path[0] == '.' && path[1] == '/')
        path += 1 + strspn(path + 1, "/");
    return path;
}

struct node *node_named(const char *path)
{
    struct node *node = store->nodes;

    for (path = plain(path); node && !(node->name && strcmp(node->name, path) == 0);)
        node = node->next;
    return node;
}

int node_rename(struct node *node, const char *path)
{
    size_t length = strlen(path = plain(path));

    if (length == 0 || length >= PATH_MAX)
        return length == 0 ? -ENOENT : -ENAMETOOLONG;
    if (path[length - 1] == '/' || strcmp(path, ".") == 0)
        return -EISDIR;

    char *name = record_new(length + 1), *former = node->name;

    if (!name)
        return -ENOSPC;
    node->name = strcpy(name, path);
    if (former)
        record_free(former);
    return 0;
}

void node_unlink(struct node *node)
{
    record_free(node->name);
    node->name = NULL;
    node_put(node);
}

int node_open(const char *path, int flags, enum node_kind kind, mode_t mode, struct node **node)
{
    if ((*node = node_named(path)))
        return (flags & O_CREAT) && (flags & O_EXCL) ? -EEXIST : false;
    if (!(flags & O_CREAT))
        return -ENOENT;
    if (!(*node = node_new(kind)))
        return -ENOSPC;
    (*node)->mode = mode & 0777;

    int answer = node_rename(*node, path);

    if (answer < 0)
        node_put(*node);
    return answer < 0 ? answer : true;
}

int node_reserve(struct node *node, size_t size)
{
    if (size > FILE_SIZE_MAX) {
        explore_caveat("the program wanted a file or shared memory of more than 16 MB");
        return -EFBIG;
    }
    if (size <= node->capacity && node->capacity > 0)
        return 0;

    size_t capacity = block_size_for(size > node->size ? size : node->size);
    char *data = node->mappings == 0 ? block_new(capacity) : NULL;

    if (!data) {
        explore_caveat("a file could not grow, for lack of room or because it was mapped");
        return -ENOSPC;
    }
    memcpy(data, node->data, node->size);
    if (node->capacity > 0)
        block_free(node->data, node->capacity);
    node->data = data;
    node->capacity = capacity;
    return 0;
}

int object_path(char *path, const char *folder, const char *name)
{
    name += strspn(name, "/");
    if (*name == '\0' || strchr(name, '/'))
        return -EINVAL;
    if (strlen(name) > NAME_MAX)
        return -ENAMETOOLONG;
    snprintf(path, OBJECT_PATH_SIZE, "%s%s", folder, name);
    return 0;
}
