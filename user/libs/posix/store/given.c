/* The files that the host has supplied. tools/syncore_tool/machine/files.py packs them. They are
 * read where they lie, and copied only if the program changes one. */
#include <failure.h>
#include <posix/store/store.h>

enum { GIVEN_VERSION = 1 };

/* Offsets count from the start of the module. Standard input has an empty name. */
struct given {
    uint32_t version, flags, count;
    struct given_file {
        uint32_t name, data, size;
    } files[];
};

#define given ((const struct given *)GIVEN_FILES)

static struct node *node_for(const struct given_file *file)
{
    struct node *node = node_new(NODE_FILE);

    if (node) {
        node->data = (char *)given + file->data;
        node->size = file->size;
    }
    return node;
}

void given_files_add(void)
{
    int flags = sys_given();

    if (!(flags & GIVEN_ANY))
        return;
    if (given->version != GIVEN_VERSION)
        fail(FAILURE_MISUSE, "the host's files are in format %u, not %d", (unsigned)given->version,
             GIVEN_VERSION);
    for (uint32_t i = flags & GIVEN_INPUT ? 1 : 0; i < given->count; i++)
        node_rename(node_for(&given->files[i]), (const char *)given + given->files[i].name);
}

struct node *given_input(void)
{
    return sys_given() & GIVEN_INPUT ? node_for(&given->files[0]) : NULL;
}
