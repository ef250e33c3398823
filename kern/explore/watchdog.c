/* Catches a thread in a loop that never calls the explorer, such as `for (;;);`. It is the only use
 * of the real timer in a run. A short run never hears from it, and so is the same every time. */
#include <explore.h>
#include <timer.h>
#include <trap.h>

/* In ticks, which come every TIME_SLICE once the first has. */
enum { SAME_STATE_TICKS = 3, QUIET_TICKS_MAX = 4000 };

static LASTING struct {
    int steps, events; /* at the last tick */
    uint32_t state;
    int quiet_ticks, same_state_ticks;
} seen;

void watchdog_begin_run(void)
{
    seen.steps = -1;
    timer_extend_slice(10 * TIME_SLICE);
}

static uint32_t hash_state(const struct trap_frame *frame)
{
    const uint32_t registers[] = {frame->eax, frame->ebx, frame->ecx, frame->edx,
                                  frame->esi, frame->edi, frame->ebp, frame->eip / 64};
    uint32_t hash = frames_survey(false).hash;

    for (size_t i = 0; i < ARRAY_SIZE(registers); i++)
        hash = hash32(hash, registers[i]);
    return hash;
}

void explore_tick(struct trap_frame *frame)
{
    if (!acting() || !acting()->thread)
        return;
    if (seen.steps != run.steps || seen.events != run.events) {
        seen.steps = run.steps;
        seen.events = run.events;
        seen.quiet_ticks = seen.same_state_ticks = 0;
        return;
    }
    uint32_t state = hash_state(frame);
    seen.same_state_ticks = state == seen.state ? seen.same_state_ticks + 1 : 0;
    seen.state = state;
    if (seen.same_state_ticks < SAME_STATE_TICKS && ++seen.quiet_ticks < QUIET_TICKS_MAX)
        return;
    if (seen.same_state_ticks < SAME_STATE_TICKS)
        search.limit = "a billion instructions of private work in one step";
    if (search.narrates)
        narrate_words("loops for ever");
    spin_for_ever(acting());
    switch_out();
}
