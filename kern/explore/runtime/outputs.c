/* What a call such as `read` or `fstat` stores in its caller's memory.
 *
 * The library makes those calls under one mutex, and so two of them never seem to race. Linux has
 * no such mutex. So each of those stores is checked once more after the mutex has been released. */
#include <detect.h>
#include <posix_calls.h>

enum { RANGES_MAX = 16 };

struct outputs {
    bool is_open;
    int count;
    struct range {
        uintptr_t start, end;
    } ranges[RANGES_MAX];
};

void outputs_begin(struct actor *actor)
{
    if (!actor->outputs)
        actor->outputs = run_alloc(sizeof *actor->outputs);
    actor->outputs->is_open = true;
    actor->outputs->count = 0;
}

void outputs_note(struct actor *actor, uintptr_t address, size_t size)
{
    struct outputs *outputs = actor->outputs;

    if (!outputs->is_open || is_shared((void *)address)) /* the library's own records are there */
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
    struct outputs *outputs = actor->outputs;

    for (int i = 0; outputs && outputs->is_open && i < outputs->count; i++)
        races_check(actor, ACCESS_WRITE | ACCESS_LIBRARY, outputs->ranges[i].start,
                    outputs->ranges[i].end - outputs->ranges[i].start, pc);
    if (outputs)
        outputs->is_open = false;
}
