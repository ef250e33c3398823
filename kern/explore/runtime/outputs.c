/* What a call such as `read` or `fstat` stores in its caller's memory.
 *
 * The library makes those calls under one mutex, and so two of them never seem to race. Linux has
 * no such mutex. So each of those stores is checked once more after the mutex has been released. */
#include <inside.h>
#include <posix_calls.h>

enum { RANGES_MAX = 16 };

struct outputs {
    bool is_open;
    int count;
    struct range {
        uintptr_t start, end;
    } ranges[RANGES_MAX];
};

ACTOR_PART(struct outputs *, outputs_of)

void outputs_begin(struct actor *actor)
{
    if (!*outputs_of(actor))
        *outputs_of(actor) = run_alloc(sizeof(struct outputs));
    (*outputs_of(actor))->is_open = true;
    (*outputs_of(actor))->count = 0;
}

void outputs_note(struct actor *actor, uintptr_t address, size_t size)
{
    struct outputs *outputs = *outputs_of(actor);

    if (!outputs || !outputs->is_open ||
        is_shared((void *)address)) /* the library's own records are there */
        return;
    struct range *range = outputs->ranges, *end = range + outputs->count;

    while (range < end && (address > range->end || address + size < range->start))
        range++;
    if (range < end) {
        range->start = address < range->start ? address : range->start;
        range->end = address + size > range->end ? address + size : range->end;
    } else if (outputs->count < RANGES_MAX) {
        outputs->ranges[outputs->count++] = (struct range){address, address + size};
    }
}

void outputs_end(struct actor *actor, uintptr_t pc)
{
    struct outputs *outputs = *outputs_of(actor);

    for (int i = 0; outputs && outputs->is_open && i < outputs->count; i++)
        uses_add(actor, ACCESS_WRITE | ACCESS_LIBRARY, outputs->ranges[i].start,
                 outputs->ranges[i].end - outputs->ranges[i].start, pc);
    if (outputs)
        outputs->is_open = false;
}
