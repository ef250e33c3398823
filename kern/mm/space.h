/* A user process's address space. */
#pragma once

#include <boot_info.h>
#include <paging.h>
#include <sync_object.h>

struct address_space {
    const struct module *module; /* the program */
    uintptr_t entry;             /* the program's own code is below this, the library's above */
    uintptr_t data_end;          /* zero-filled data up to here is mapped on first use */
    uintptr_t data_start;
    spinlock_t lock; /* guards changes to the rest */
    page_entry_t *directory;
    uintptr_t heap_end;
    struct address_space *shared; /* where window.c finds the shared pages, or NULL */
};

/* Makes a space with the program in it. -E_BAD_ELF or -E_NO_MEM. */
int space_load(const struct module *module, struct address_space **space);

/* These return NULL when memory is short. */
struct address_space *space_create(void);
struct address_space *space_copy(struct address_space *space);

/* No CPU may be using it. */
void space_destroy(struct address_space *space);

/* Maps a zero-filled page at `address`, unless there is one. -E_NO_MEM. */
int space_add_page(struct address_space *space, uintptr_t address, unsigned flags);

/* Checks that the range is the program's own, and maps what it has not yet used. From then on the
 * kernel may use it as ordinary memory while the space is loaded. -E_FAULT or -E_NO_MEM. */
int space_prepare(struct address_space *space, uintptr_t address, size_t size, bool writing);

/* Stores where the new part of the heap starts. -E_NO_MEM. */
int space_grow_heap(struct address_space *space, size_t size, uintptr_t *start);

/* Where the kernel can read an address of any space, or of its own if `space` is NULL.
 * NULL if it is not mapped. */
const void *space_locate(const struct address_space *space, uintptr_t address);
