/* Which nodes a process has mapped. To map one is to open a window on its data, so it has the same
 * address in every process, and after the last unmapping a use of it is a fault. */
#include <posix/store/store.h>

static int record(struct member *member, uintptr_t start, uintptr_t end, struct node *node)
{
    struct mapping *mapping = record_new(sizeof *mapping);

    if (!mapping)
        return -ENOMEM;
    *mapping = (struct mapping){member->mappings, start, end, node};
    member->mappings = mapping;
    node->references++;
    node->mappings++;
    return 0;
}

static void forget(struct mapping **link)
{
    struct mapping *mapping = *link;

    *link = mapping->next;
    mapping->node->mappings--;
    node_put(mapping->node);
    record_free(mapping);
}

int mapping_add(struct node *node, size_t offset, size_t size, bool writable, void **address)
{
    size = ROUND_UP(size, PAGE);
    if (node_reserve(node, offset + size) < 0)
        return -ENOMEM;

    uintptr_t window = writable ? SHARED_WRITABLE : SHARED_READ_ONLY;
    uintptr_t start = (uintptr_t)node->data - SHARED_LIBRARY + window + offset;

    if (sys_set_window(start, (int)size, true) < 0)
        return -ENOMEM;
    *address = (void *)start;
    return record(this_member, start, start + size, node);
}

/* The link to one of the caller's mappings of the page; it holds NULL if there is none. */
static struct mapping **mapping_at(uintptr_t page)
{
    struct mapping **link = &this_member->mappings;

    while (*link && !((*link)->start <= page && page < (*link)->end))
        link = &(*link)->next;
    return link;
}

/* A page that has been mapped twice has one address, and must be unmapped twice. */
int mapping_remove(uintptr_t start, uintptr_t end)
{
    if (PEEK(live_threads) > 1)
        explore_caveat("memory was unmapped while another thread could still have been using it");
    for (uintptr_t page = start; page < end && page < SHARED_END;) {
        struct mapping **link = mapping_at(page);

        if (!*link) {
            page += PAGE;
            continue;
        }

        struct mapping whole = **link;
        uintptr_t cut = end < whole.end ? end : whole.end;

        HOLDING(whole.node);
        forget(link);
        if ((whole.start < page && record(this_member, whole.start, page, whole.node) < 0) ||
            (cut < whole.end && record(this_member, cut, whole.end, whole.node) < 0))
            return -ENOMEM;
        for (; page < cut; page += PAGE)
            if (!*mapping_at(page))
                sys_set_window(page, PAGE, false);
    }
    return 0;
}

struct mapping *mapping_starting_at(const void *address, enum node_kind kind)
{
    struct mapping *mapping = this_member->mappings;

    while (mapping && !(mapping->start == (uintptr_t)address && mapping->node->kind == kind))
        mapping = mapping->next;
    return mapping;
}

int mappings_copy(struct member *child)
{
    int answer = 0;

    for (const struct mapping *at = this_member->mappings; at && answer == 0; at = at->next)
        answer = record(child, at->start, at->end, at->node);
    return answer;
}

void mappings_drop(struct member *member)
{
    while (member->mappings)
        forget(&member->mappings);
}
