#include <layout.h>
#include <page.h>
#include <paging.h>
#include <shortage.h>
#include <stack.h>

enum { STACK_PAGES = KERNEL_STACK_SIZE / PAGE_SIZE };

static int mapped; /* the slots below this have memory */
static int issued; /* the slots below this have been given out at some time */
static char *pool; /* the free ones among those, linked through their lowest words */

static char *top_of(int slot)
{
    return (char *)KERNEL_STACKS + (slot + 1) * KERNEL_STACK_SLOT;
}

static char **pool_link(char *top)
{
    return (char **)(top - KERNEL_STACK_SIZE);
}

bool stack_reserve(int count)
{
    for (; mapped < count; mapped++) {
        char *memory = page_alloc(STACK_PAGES), *bottom = top_of(mapped) - KERNEL_STACK_SIZE;

        if (!memory)
            return false;
        for (int at = 0; at < KERNEL_STACK_SIZE; at += PAGE_SIZE)
            *paging_entry(kernel_directory, (uintptr_t)bottom + at) =
                (uintptr_t)(memory + at) | PAGE_PRESENT | PAGE_WRITABLE;
    }
    return true;
}

char *stack_alloc(void)
{
    char *top = pool;

    if (!pages_can_spare(STACK_PAGES) || shortage_strikes())
        return NULL; /* even with one in the pool: a user thread is about to need pages too */
    if (top)
        pool = *pool_link(top);
    else if (stack_reserve(issued + 1))
        top = top_of(issued++);
    return top;
}

void stack_free(char *top)
{
    *pool_link(top) = pool;
    pool = top;
}

void stack_reset_pool(void)
{
    pool = NULL;
    issued = 1;
}

int stack_pool_pages(void)
{
    return mapped * STACK_PAGES;
}

bool stack_is_guard(uintptr_t address, uintptr_t esp)
{
    /* A push faults just below esp, and a large frame anywhere in it. */
    bool in_stacks = address >= USER_STACKS - USER_STACK_SLOT ||
                     (address >= KERNEL_STACKS && address < USER_START && esp < USER_START);

    return in_stacks && address < USER_END && address + PAGE_SIZE >= esp &&
           (address < esp + USER_STACK_SLOT);
}
