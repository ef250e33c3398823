/* Small objects are cut from slabs: pages whose objects are all of one size. A large object gets
 * pages of its own. Either way a header at the start of the page tells kfree what it has. */
#include <kmalloc.h>
#include <layout.h>
#include <memory.h>
#include <page.h>
#include <shortage.h>
#include <spinlock.h>
#include <string.h>

enum { SMALLEST = 16, SIZES = 7, LARGEST = SMALLEST << (SIZES - 1) };

/* Pages that kmalloc leaves alone, so that after a queue has run away a heap can still grow. */
enum { RESERVE = 4 * PAGES_FOR_FAULTS };

struct slab {
    list_link_t link; /* among those of its size that have room */
    size_t size;      /* of each object */
    int in_use;
    void *freed;   /* a list of free objects, through their first words */
    size_t unused; /* the offset from which the page has never been given out */
} __attribute__((aligned(SMALLEST)));

static spinlock_t lock; /* guards the rest, and the slabs */
static list_link_t with_room[SIZES];
static int allocations;

static list_link_t *slabs_for(size_t size)
{
    list_link_t *head =
        &with_room[size <= SMALLEST ? 0 : 32 - __builtin_clz((size - 1) / SMALLEST)];

    if (!head->next)
        list_init(head);
    return head;
}

static bool is_full(const struct slab *slab)
{
    return !slab->freed && slab->unused + slab->size > PAGE_SIZE;
}

static size_t pages_for(size_t size)
{
    return ROUND_UP(sizeof(struct slab) + size, PAGE_SIZE) / PAGE_SIZE;
}

static struct slab *new_slab(size_t size)
{
    size_t pages = pages_for(size);
    struct slab *slab = pages + RESERVE <= (size_t)pages_available() ? page_alloc(pages) : NULL;

    if (slab)
        *slab = (struct slab){.size = size, .unused = sizeof *slab};
    return slab;
}

static void *alloc_small(size_t size)
{
    list_link_t *head = slabs_for(size);
    struct slab *slab = container_of(head->next, struct slab, link);

    if (list_empty(head)) {
        if (!(slab = new_slab(SMALLEST << (head - with_room))))
            return NULL;
        list_push_back(head, &slab->link);
    }
    void *object = slab->freed;
    if (object) {
        slab->freed = *(void **)object;
    } else {
        object = (char *)slab + slab->unused;
        slab->unused += slab->size;
    }
    slab->in_use++;
    if (is_full(slab))
        list_remove(&slab->link);
    return object;
}

static void *alloc_large(size_t size)
{
    struct slab *slab = size < MEMORY_MAX ? new_slab(size) : NULL;

    return slab ? slab + 1 : NULL;
}

/* Returns whether the slab is empty now. */
static bool free_small(struct slab *slab, void *object)
{
    if (is_full(slab))
        list_push_back(slabs_for(slab->size), &slab->link);
    *(void **)object = slab->freed;
    slab->freed = object;
    if (--slab->in_use == 0)
        list_remove(&slab->link);
    return slab->in_use == 0;
}

void *kmalloc(size_t size)
{
    if (shortage_strikes())
        return NULL;
    core_lock(&lock);
    void *memory = size <= LARGEST ? alloc_small(size) : alloc_large(size);
    allocations += memory != NULL;
    core_unlock(&lock);
    explore_allocated(memory, size);
    return memory;
}

void *kzalloc(size_t size)
{
    void *memory = kmalloc(size);

    return memory ? memset(memory, 0, size) : NULL;
}

static struct slab *slab_of(void *memory)
{
    return (struct slab *)ROUND_DOWN((uintptr_t)memory, PAGE_SIZE);
}

void kfree(void *memory)
{
    if (!memory)
        return;
    struct slab *slab = slab_of(memory = explore_freeing(memory, slab_of(memory)->size));

    core_lock(&lock);
    allocations--;
    if (slab && (slab->size > LARGEST || free_small(slab, memory)))
        page_free(slab, pages_for(slab->size));
    core_unlock(&lock);
}

int kmalloc_count(void)
{
    return allocations;
}

void *memory_alloc(size_t size)
{
    return kzalloc(size);
}

void memory_free(void *memory)
{
    kfree(memory);
}
