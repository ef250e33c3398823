/* Threads' stacks: whose each is, which part others use, and its frames. */
#include <backtrace.h>
#include <inside.h>
#include <process.h>
#include <space.h>
#include <trap_frame.h>
#include <user.h>

extern char kernel_read_only_end[];

void frames_locate(struct actor *actor)
{
    const struct thread *thread = actor->thread;

    if (!thread->space) {
        actor->stack = ROUND_DOWN((uintptr_t)thread, KERNEL_STACK_SLOT);
        actor->stack_size = KERNEL_STACK_SLOT;
    } else {
        uintptr_t top = user_stack_top(thread->user_stack);

        actor->stack_size = USER_SLOT_AT(top - 1);
        actor->stack = top - actor->stack_size;
    }
}

uintptr_t frames_program_end(void)
{
    struct frame_walk walk = backtrace_of(current);
    uintptr_t start;

    for (int depth = 0; depth < FRAMES_MAX && backtrace_next_frame(&walk, current, &start); depth++)
        if (pc_is_in_program(current, walk.pc))
            return start;
    return 0;
}

/* The latest, since a kernel stack is used again. */
struct actor *frames_owner(const struct actor *actor, uintptr_t address)
{
    struct actor *owner = run.actors[CLOCK + 1];

    for (int i = run.actor_count;
         address - owner->stack >= owner->stack_size || owner->pid != actor->pid;) {
        if (--i == CLOCK)
            return NULL;
        owner = run.actors[i];
    }
    return owner;
}

void frames_share(const struct actor *actor, uintptr_t address, size_t size)
{
    struct actor *owner = frames_owner(actor, address);

    if (!owner || (address >= owner->shared_start && address + size <= owner->shared_end))
        return;
    if (address < owner->shared_start || !owner->shared_end)
        owner->shared_start = ROUND_DOWN(address, 4);
    if (address + size > owner->shared_end)
        owner->shared_end = address + size;
    owner->is_idle = false; /* its own uses of that were not logged */
    idle_forget(owner);
}

void frames_retreat(struct actor *actor, uintptr_t address, const char *deed, uintptr_t pc)
{
    if (actor->shared_end && address > actor->shared_start)
        uses_forget(actor->shared_start,
                    (address < actor->shared_end ? address : actor->shared_end) -
                        actor->shared_start,
                    deed, pc);
}

struct frame_mark frame_mark_at(const struct address_space *space, uintptr_t pc)
{
    uint8_t code[MARK_SIZE];
    uint32_t dead;
    size_t first = PAGE_SIZE - pc % PAGE_SIZE;
    const uint8_t *start = pc < (uintptr_t)kernel_read_only_end && pc >= PAGE_SIZE ? (uint8_t *)pc
                           : space && pc >= USER_START ? (uint8_t *)physical_in(space, pc)
                                                       : NULL;

    if (start && first < MARK_SIZE && pc >= USER_START) { /* it goes on in another page */
        const uint8_t *rest = space_locate(space, pc + first);

        for (size_t i = 0; rest && i < MARK_SIZE; i++)
            code[i] = i < first ? start[i] : rest[i - first];
        start = rest ? code : NULL;
    }
    if (!start || start[0] != 0x0f || start[1] != 0x1f)
        return (struct frame_mark){0};
    __builtin_memcpy(&dead, start + 3, sizeof dead);
    if ((start[2] & ~(MARK_IS_PRIVATE | MARK_IS_ENDLESS)) == MARK_FOLLOWED)
        return (struct frame_mark){start[2] & MARK_IS_PRIVATE, start[2] & MARK_IS_ENDLESS,
                                   dead << 8 >> 8, dead >> 24};
    return start[2] == MARK_PRIVATE ? (struct frame_mark){true, false, dead, 0}
                                    : (struct frame_mark){0};
}

bool frames_may_leave_loop(const struct actor *actor)
{
    const struct thread *thread = actor->thread;

    if (!rule_holds(RULE_FOLLOWED) || !thread || !thread->space)
        return true;
    struct frame_walk walk = backtrace_from(thread, (uintptr_t)thread->frame);

    for (int depth = 0; depth < FRAMES_MAX && backtrace_next(&walk); depth++)
        if (pc_is_in_program(thread, walk.pc) &&
            !frame_mark_at(thread->space, walk.pc + 1).is_endless)
            return true;
    return false;
}
