/* The shared pages belong to a space that never runs, and the job's processes borrow them. An entry
 * never comes to mean another page, and closing it only takes away PAGE_USER: so the kernel can
 * still rely on a pointer that it has checked. Another CPU may go on seeing it open for a while. */
#include <page.h>
#include <spinlock.h>
#include <window.h>
#include <x86.h>

static int borrow(struct address_space *space, uintptr_t address, const void *page, unsigned flags)
{
    core_lock(&space->lock);
    page_entry_t *entry = paging_entry(space->directory, address);
    if (entry)
        *entry = (uintptr_t)page | PAGE_PRESENT | PAGE_USER | PAGE_BORROWED | flags;
    core_unlock(&space->lock);
    return entry ? 0 : -E_NO_MEM;
}

static int borrow_shared(struct address_space *space, uintptr_t address)
{
    uintptr_t own = SHARED_LIBRARY + ROUND_DOWN(address % SHARED_SIZE, PAGE_SIZE);

    if (space_add_page(space->shared, own, PAGE_WRITABLE) != 0)
        return -E_NO_MEM;
    return borrow(space, address, paging_translate(space->shared->directory, own, 0),
                  address < SHARED_READ_ONLY ? PAGE_WRITABLE : 0);
}

int window_first_use(struct address_space *space, uintptr_t address)
{
    if (!space->shared || address < GIVEN_FILES || address >= SHARED_WRITABLE)
        return -E_FAULT;
    if (address >= SHARED_LIBRARY)
        return borrow_shared(space, address);
    const struct module *given = module_find(GIVEN_MODULE);
    size_t offset = ROUND_DOWN(address - GIVEN_FILES, PAGE_SIZE);

    if (!given || offset >= given->size || (uintptr_t)given->start % PAGE_SIZE != 0)
        return -E_FAULT;
    return borrow(space, address, given->start + offset, 0);
}

int window_set(struct address_space *space, uintptr_t address, bool open)
{
    if (open)
        return pages_can_spare(1) ? borrow_shared(space, address) : -E_NO_MEM;
    core_lock(&space->lock);
    if (paging_translate(space->directory, address, 0)) {
        *paging_entry(space->directory, address) &= ~PAGE_USER;
        write_cr3(space->directory);
    }
    core_unlock(&space->lock);
    return 0;
}
