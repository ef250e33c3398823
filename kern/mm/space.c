#include <kmalloc.h>
#include <layout.h>
#include <page.h>
#include <space.h>
#include <spinlock.h>
#include <string.h>
#include <window.h>

struct address_space *space_create(void)
{
    struct address_space *space = kzalloc(sizeof *space);

    if (!space || !(space->directory = page_alloc(1))) {
        kfree(space);
        return NULL;
    }
    memcpy(space->directory, kernel_directory, PAGE_SIZE);
    return space;
}

/* Calls `visit` for each mapped page of the user's part, until it returns false. */
static bool each_page(const struct address_space *space,
                      bool (*visit)(uintptr_t address, page_entry_t entry, void *context),
                      void *context)
{
    for (uintptr_t base = USER_START; base < USER_END; base += TABLE_SPAN) {
        const page_entry_t *table = entry_page(space->directory[base / TABLE_SPAN]);

        for (int i = 0; table && i < TABLE_ENTRIES; i++)
            if (table[i] && !visit(base + i * PAGE_SIZE, table[i], context))
                return false;
    }
    return true;
}

static bool free_page(uintptr_t address, page_entry_t entry, void *unused)
{
    (void)address, (void)unused;
    if (!(entry & PAGE_BORROWED))
        page_free(entry_page(entry), 1);
    return true;
}

void space_destroy(struct address_space *space)
{
    each_page(space, free_page, NULL);
    for (uintptr_t base = USER_START; base < USER_END; base += TABLE_SPAN)
        if (space->directory[base / TABLE_SPAN])
            page_free(entry_page(space->directory[base / TABLE_SPAN]), 1);
    page_free(space->directory, 1);
    kfree(space);
}

static bool copy_page(uintptr_t address, page_entry_t entry, void *context)
{
    struct address_space *copy = context;
    page_entry_t *slot = pages_can_spare(1) ? paging_entry(copy->directory, address) : NULL;
    void *page = !slot ? NULL : entry & PAGE_BORROWED ? entry_page(entry) : page_alloc(1);

    if (!page)
        return false;
    if (!(entry & PAGE_BORROWED))
        memcpy(page, entry_page(entry), PAGE_SIZE);
    *slot = (uintptr_t)page | (entry & PAGE_FLAGS);
    return true;
}

struct address_space *space_copy(struct address_space *space)
{
    struct address_space *copy = space_create();

    if (!copy)
        return NULL;
    page_entry_t *directory = copy->directory;
    core_lock(&space->lock);
    *copy = *space;
    core_unlock(&space->lock);
    copy->lock = (spinlock_t){0};
    copy->directory = directory;
    if (each_page(space, copy_page, copy))
        return copy;
    space_destroy(copy);
    return NULL;
}

int space_add_page(struct address_space *space, uintptr_t address, unsigned flags)
{
    core_lock(&space->lock);
    page_entry_t *entry = paging_entry(space->directory, address);
    if (entry && !*entry) {
        void *page = page_alloc_zeroed();

        if (page)
            *entry = (uintptr_t)page | PAGE_PRESENT | PAGE_USER | flags;
    }
    int result = entry && *entry ? 0 : -E_NO_MEM;
    core_unlock(&space->lock);
    return result;
}

/* A stack begins with its top page, so a wild pointer to one that no thread has had is a fault. */
static bool is_mapped_on_first_use(const struct address_space *space, uintptr_t address)
{
    if (address < USER_STACKS)
        return address >= space->data_start && address < space->data_end;
    uintptr_t slot = USER_SLOT_AT(address), top_page = ROUND_DOWN(address, slot) + slot - PAGE_SIZE;

    return address < USER_END && address % slot >= USER_STACK_GUARD &&
           (address >= top_page || space_locate(space, top_page));
}

int space_prepare(struct address_space *space, uintptr_t address, size_t size, bool writing)
{
    unsigned flags = PAGE_USER | (writing ? PAGE_WRITABLE : 0);

    if (address < USER_START || address > USER_END || size > USER_END - address)
        return -E_FAULT;
    for (uintptr_t at = ROUND_DOWN(address, PAGE_SIZE); at < address + size; at += PAGE_SIZE) {
        if (likely(paging_translate(space->directory, at, flags)))
            continue;
        int result = is_mapped_on_first_use(space, at) ? space_add_page(space, at, PAGE_WRITABLE)
                                                       : window_first_use(space, at);
        if (result != 0)
            return result;
        if (!paging_translate(space->directory, at, flags))
            return -E_FAULT;
    }
    return 0;
}

/* The heap is mapped at once, so that running out is an error from malloc and not a fault later. */
int space_grow_heap(struct address_space *space, size_t size, uintptr_t *start)
{
    for (bool claimed = false; !claimed;) {
        uintptr_t end = *start = space->heap_end;
        uintptr_t limit = space->shared ? GIVEN_FILES : USER_STACKS;

        if (end > limit || size > limit - end || !pages_can_spare(size / PAGE_SIZE))
            return -E_NO_MEM;
        for (uintptr_t at = ROUND_DOWN(end, PAGE_SIZE); at < end + size; at += PAGE_SIZE)
            if (space_add_page(space, at, PAGE_WRITABLE) != 0)
                return -E_NO_MEM;
        core_lock(&space->lock);
        claimed = space->heap_end == end; /* unless another thread grew it meanwhile */
        if (claimed)
            space->heap_end += size;
        core_unlock(&space->lock);
    }
    return 0;
}

const void *space_locate(const struct address_space *space, uintptr_t address)
{
    const page_entry_t *directory = space ? space->directory : kernel_directory;

    return address < USER_END ? paging_translate(directory, address, 0) : NULL;
}
