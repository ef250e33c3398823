/* Other ways to call the allocator. */
#include <errno.h>
#include <malloc.h>
#include <unistd.h>

void *reallocarray(void *memory, size_t count, size_t size)
{
    if (!__builtin_mul_overflow(count, size, &size))
        return realloc(memory, size);
    errno = ENOMEM;
    return NULL;
}

void *memalign(size_t alignment, size_t size)
{
    return aligned_alloc(alignment, size);
}

void *valloc(size_t size)
{
    return aligned_alloc(sysconf(_SC_PAGESIZE), size);
}
