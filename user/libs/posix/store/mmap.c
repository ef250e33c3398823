/* mmap. A shared mapping is a window on a node. A private one is a copy, on the heap. */
#include <posix/store/store.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* A mapped file cannot move, so it starts with this much room to grow. */
enum { ROOM_TO_GROW = 256 << 10 };

struct copy {
    struct copy *next;
    char *memory;
    size_t size;
};

static struct copy *copies; /* guarded by library_lock */

static int map_copy(size_t size, int protection, void **address)
{
    struct copy *copy = malloc(sizeof *copy);
    char *memory = copy ? aligned_alloc(PAGE, size) : NULL;

    if (!memory) {
        free(copy);
        return -ENOMEM;
    }
    if (!(protection & PROT_WRITE))
        explore_caveat("a private mapping that is only for reading can be written here");
    *address = memset(memory, 0, size);
    word_lock(&library_lock);
    *copy = (struct copy){copies, memory, size};
    copies = copy;
    word_unlock(&library_lock);
    return 0;
}

/* A copy is freed only as a whole. */
static void unmap_copy(const char *memory, size_t size)
{
    struct copy **link = &copies, *copy;

    word_lock(&library_lock);
    while ((copy = *link) && !(copy->memory == memory && copy->size <= size))
        link = &copy->next;
    if (copy)
        *link = copy->next;
    word_unlock(&library_lock);
    if (copy)
        free(copy->memory);
    else
        explore_caveat("munmap was given something other than a whole mapping, and left it");
    free(copy);
}

static int map_anonymous(size_t size, int protection, void **address)
{
    struct node *node = node_new(NODE_FILE);

    if (!node)
        return -ENOMEM;

    int answer = mapping_add(node, 0, size, protection & PROT_WRITE, address);

    node_put(node);
    return answer;
}

static int map_node(size_t size, int protection, int flags, int number, off_t offset,
                    void **address)
{
    INSIDE_STORE;

    if (flags & MAP_ANONYMOUS)
        return map_anonymous(size, protection, address);

    const struct description *open = description_of(number);
    bool shared = flags & MAP_SHARED;

    if (!open)
        return -EBADF;
    if (!is_readable(open->flags) ||
        (shared && (protection & PROT_WRITE) && !is_writable(open->flags)))
        return -EACCES;

    struct node *file = open->node;

    if (file->kind == NODE_ZERO)
        return shared ? map_anonymous(size, protection, address)
                      : map_copy(size, protection, address);
    if (file->kind != NODE_FILE)
        return -ENODEV;
    if (offset + size > ROUND_UP(file->size, PAGE))
        explore_caveat("the program mapped more than its file held: on Linux, using that part is "
                       "a bus error unless the file has grown first");
    if (!shared && (protection & PROT_WRITE)) {
        int answer = map_copy(size, protection, address);

        return answer < 0 ? answer : file_read(file, offset, *address, size);
    }
    if (file->mappings == 0 && node_reserve(file, ROOM_TO_GROW) < 0)
        return -ENOMEM;
    return mapping_add(file, offset, size, protection & PROT_WRITE, address);
}

void *mmap(void *hint UNUSED, size_t size, int protection, int flags, int number, off_t offset)
{
    void *address = MAP_FAILED;
    int answer;

    if (size == 0 || offset < 0 || offset % PAGE != 0 || !(flags & (MAP_SHARED | MAP_PRIVATE)))
        answer = -EINVAL;
    else if (size > INT32_MAX - PAGE)
        answer = -ENOMEM;
    else if (flags & MAP_FIXED)
        answer = -ENOTSUP;
    else if ((flags & MAP_ANONYMOUS) && !(flags & MAP_SHARED))
        answer = map_copy(ROUND_UP(size, PAGE), protection, &address);
    else
        answer = map_node(ROUND_UP(size, PAGE), protection, flags, number, offset, &address);
    if (answer == -ENOTSUP)
        explore_caveat("the program asked for a mapping at a fixed address");
    return or_errno(answer) < 0 ? MAP_FAILED : address;
}

int munmap(void *address, size_t size)
{
    if ((uintptr_t)address % PAGE != 0 || size == 0 || size > INT32_MAX - PAGE)
        return posix_status(EINVAL);
    size = ROUND_UP(size, PAGE);
    if (!is_shared(address)) {
        unmap_copy(address, size);
        return 0;
    }

    INSIDE_STORE;

    return or_errno(mapping_remove((uintptr_t)address, (uintptr_t)address + size));
}

/* A shared mapping is the file itself, so it is never behind. */
int msync(void *address, size_t size UNUSED, int flags UNUSED)
{
    cancel_if_asked();
    return posix_status((uintptr_t)address % PAGE != 0 ? EINVAL : 0);
}
