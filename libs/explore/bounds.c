/* What gcc's -fsanitize=bounds calls. A solution whose array is too small for a large scene may
 * well spill into memory that nobody misses, and seem to work. */
#include <defs.h>
#include <failure.h>
#include <port.h>
#include <string.h>

struct type_description {
    uint16_t kind, width;
    char name[];
};

struct index_site {
    const char *file;
    uint32_t line, column;
    const struct type_description *array, *index;
};

/* From the name of a type, such as 'int [3][4]'. It is 0 if that varies. */
static int length_of(const struct type_description *array)
{
    int length = 0;

    for (const char *at = strchr(array->name, '['); at && at[1] >= '0' && at[1] <= '9'; at++)
        length = 10 * length + at[1] - '0';
    return length;
}

/* NOLINTNEXTLINE(*-reserved-identifier): gcc chose the name */
void __ubsan_handle_out_of_bounds(const struct index_site *site, intptr_t index)
{
    if (explore_port.facts == explore_port.facts_end)
        fail(FAILURE_ASSERTION, "index %d is outside its array, which is of type %s", (int)index,
             site->array->name);
    explore_port.context.caller = 0;
    struct bad_index bad = {index, length_of(site->array), (int)site->column};

    /* An array of one at the end of a struct is an old way to write one of any length. */
    if (bad.length != 1 || index < 0) {
        explore_log(NOTE(INDEX), &bad, CALLER, 0);
        explore_request(REQUEST_DRAIN, 0, 0, CALLER, 0);
    }
}
