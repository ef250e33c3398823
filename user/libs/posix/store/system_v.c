/* Keys and ids, and System V's shared memory. */
#include <posix/store/system_v.h>
#include <sys/shm.h>

/* Linux hashes the file's inode. The file need not exist here, since it is often the program's own
 * source or a folder. */
key_t ftok(const char *path, int project)
{
    unsigned hash = 0;

    while (*path)
        hash = hash * 31 + (unsigned char)*path++;
    return (key_t)((unsigned)project << 24 | (hash % 0xfffffd + 1));
}

int ipc_get(enum node_kind kind, key_t key, int flags, size_t size, size_t least,
            struct node **found)
{
    struct node *node = key == IPC_PRIVATE ? NULL : store->nodes;

    while (node && !(node->kind == kind && node->key == key))
        node = node->next;
    if ((*found = node) && (flags & IPC_CREAT) && (flags & IPC_EXCL))
        return -EEXIST;
    if (node)
        return size > node->size ? -EINVAL : false;
    if (key != IPC_PRIVATE && !(flags & IPC_CREAT))
        return -ENOENT;
    if (size < least)
        return -EINVAL;
    if (!(*found = node = node_new(kind)))
        return -ENOSPC;
    if (node_reserve(node, size) < 0) {
        node_put(node);
        return -ENOMEM;
    }
    if ((flags & 0600) != 0600)
        explore_caveat("a System V object was made without permission for its owner to read and "
                       "write: on Linux only root could use it");
    node->size = size;
    node->mode = flags & 0777;
    node->key = key;
    node->id = ++store->last_id;
    node->creator = this_member->pid;
    return true;
}

struct node *ipc_find(enum node_kind kind, int id)
{
    struct node *node = id > 0 ? store->nodes : NULL;

    while (node && !(node->kind == kind && node->id == id))
        node = node->next;
    return node;
}

void ipc_remove(struct node *node)
{
    node->id = node->key = 0;
    store_announce(&node->readable);
    store_announce(&node->writable);
    node_put(node);
}

struct ipc_perm ipc_permissions(const struct node *node)
{
    return (struct ipc_perm){.__key = node->key, .mode = node->mode};
}

int shmget(key_t key, size_t size, int flags)
{
    INSIDE_STORE;
    struct node *segment;
    int answer = ipc_get(NODE_SEGMENT, key, flags, size, 1, &segment);

    return answer < 0 ? or_errno(answer) : segment->id;
}

void *shmat(int id, const void *wanted, int flags)
{
    INSIDE_STORE;
    struct node *segment = ipc_find(NODE_SEGMENT, id);
    void *address = NULL;
    int answer = -EINVAL;

    if (wanted)
        explore_caveat("the program asked for a mapping at a fixed address");
    else if (segment)
        answer = mapping_add(segment, 0, segment->size, !(flags & SHM_RDONLY), &address);
    if (answer == 0)
        segment->last_writer = this_member->pid;
    return or_errno(answer) < 0 ? (void *)-1 : address;
}

int shmdt(const void *address)
{
    INSIDE_STORE;
    const struct mapping *mapping = mapping_starting_at(address, NODE_SEGMENT);

    return or_errno(mapping ? mapping_remove(mapping->start, mapping->end) : -EINVAL);
}

/* As on Linux, a segment that is removed keeps its id for as long as anybody has it attached. */
int shmctl(int id, int command, struct shmid_ds *facts)
{
    INSIDE_STORE;
    struct node *segment = ipc_find(NODE_SEGMENT, id);

    if (!segment || (unsigned)command > IPC_STAT)
        return posix_status(EINVAL);
    if (command == IPC_STAT) {
        *facts =
            (struct shmid_ds){ipc_permissions(segment), segment->size, .shm_cpid = segment->creator,
                              .shm_lpid = segment->last_writer, .shm_nattch = segment->mappings};
    } else if (command == IPC_SET) {
        segment->mode = facts->shm_perm.mode & 0777;
    } else if (!segment->is_removed) {
        segment->is_removed = true;
        segment->key = IPC_PRIVATE;
        node_put(segment);
    }
    return 0;
}
