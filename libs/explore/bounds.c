/* What gcc's -fsanitize=bounds calls. A solution whose array is too small for a large scene may
 * well spill into memory that nobody misses, and seem to work. */
#include <defs.h>
#include <failure.h>

struct type_description {
    uint16_t kind, width;
    char name[];
};

struct index_site {
    const char *file;
    uint32_t line, column;
    const struct type_description *array, *index;
};

/* NOLINTNEXTLINE(*-reserved-identifier): gcc chose the name */
NORETURN void __ubsan_handle_out_of_bounds(const struct index_site *site, intptr_t index)
{
    fail(FAILURE_ASSERTION, "index %d is outside its array, which is of type %s", (int)index,
         site->array->name);
}
