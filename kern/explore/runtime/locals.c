/* The variables in a followed program's frames that other code can reach. The log says when each
 * such frame comes and goes, so this is as it was when the access at hand was made. */
#include <inside.h>
#include <report.h>
#include <string.h>

struct frame {
    const struct fact *fact; /* a FACT_FRAME, which its variables follow */
    uintptr_t pointer, pc;
    bool is_left; /* main's is kept after it has returned */
};

struct frames {
    struct frame *all; /* the outermost first */
    int count, room;
};
ACTOR_PART(struct frames, frames_of)

static LASTING const struct fact **frame_facts; /* by node */

static void find_frames(const struct act *act)
{
    (void)act;
    explore_reserve(&frame_facts, NODES_MAX * sizeof *frame_facts);
    memset(frame_facts, 0, facts.node_count * sizeof *frame_facts);
    for (const struct fact *fact = facts.all; fact < facts.end; fact++)
        if (fact->kind == FACT_FRAME)
            frame_facts[fact->first - 1] = fact;
}
ON(ACT_FOLLOWS, find_frames);

static void push(struct frames *frames, struct frame frame)
{
    if (frames->count == frames->room)
        frames->all = memcpy(run_alloc((frames->room = 2 * frames->room + 2) * sizeof frame),
                             frames->all, frames->count * sizeof frame);
    frames->all[frames->count++] = frame;
}

void locals_leave(struct actor *actor, uintptr_t address, bool is_main)
{
    struct frames *frames = frames_of(actor);

    for (int i = 0; is_main && i < frames->count; i++)
        frames->all[i].is_left = true;
    while (!is_main && frames->count > 0 && frames->all[frames->count - 1].pointer < address)
        frames->count--;
}

void locals_enter(struct actor *actor, const struct log_entry *entry)
{
    int node = facts_node_after(entry->pc);
    const struct fact *fact = node >= 0 ? frame_facts[node] : NULL;

    if (!fact)
        return;
    locals_leave(actor, entry->address + 1, false);
    push(frames_of(actor), (struct frame){fact, entry->address, entry->pc, false});
    for (const struct fact *local = fact + 1; local <= fact + fact->third; local++)
        tell_memory(ACT_ENTERS, actor, 0, entry->address + local->second, local->third, entry->pc);
}

/* `creator` is NULL unless it has forked. */
void locals_inherit(struct actor *actor, const struct actor *creator)
{
    frames_of(actor)->count = 0;
    for (int i = 0; creator && i < frames_of(creator)->count; i++)
        push(frames_of(actor), frames_of(creator)->all[i]);
}

static struct local local_in(const struct frame *frame, uintptr_t address)
{
    const struct fact *fact = frame->fact, *nearest = fact + 1;
    int offset = (int)(address - frame->pointer);

    for (const struct fact *local = fact + 1; local <= fact + fact->third; local++) {
        if (offset - local->second < local->third)
            return (struct local){local, frame->pointer + local->second, frame->pc, frame->pointer,
                                  false};
        nearest = (int)local->second <= offset ? local : nearest;
    }
    /* The frame ends with its caller's frame pointer, and the address to return to. */
    if (!fact->second || frame->is_left || offset < (int)fact->second || offset >= 8)
        return (struct local){0};
    return (struct local){nearest, frame->pointer + nearest->second, frame->pc, frame->pointer,
                          true};
}

struct local local_at(const struct actor *actor, uintptr_t address)
{
    const struct actor *owner =
        address - actor->stack < actor->stack_size ? actor : frames_owner(actor, address);
    struct local found = {0};

    for (int i = owner ? frames_of(owner)->count : 0; i-- > 0 && !found.fact;)
        found = local_in(&frames_of(owner)->all[i], address);
    return found;
}

void report_accessed(const struct actor *actor, uintptr_t address, size_t size)
{
    struct local local = is_on_a_stack(address) ? local_at(actor, address) : (struct local){0};

    if (local.fact && !local.is_gap)
        report_local(current->process, address, size, local.pc, local.frame);
    else
        report_variable(current->process, address, size);
}
