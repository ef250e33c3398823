/* One access to memory, plain or atomic, on its way to all that has a use for it. */
#include <backtrace.h>
#include <detect.h>
#include <process.h>
#include <space.h>
#include <string.h>
#include <trap_frame.h>

enum {
    UPDATES = ACCESS_READ | ACCESS_WRITE,
    ORDERS = ACCESS_ACQUIRE | ACCESS_RELEASE | ACCESS_SEQ_CST,
    BUFFERED_SIZE_MAX = 16,
};

static size_t size_in(uint32_t kind)
{
    return kind >> ACCESS_SIZE_SHIFT & 0xff;
}

/* `value` is that of the first word before the access, or NULL if the access is still to come. */
static void observe_access(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                           uintptr_t pc, const uint32_t *value)
{
    bool is_own = address - actor->stack < actor->stack_size;

    if (!is_own && is_on_a_stack(address) && !rule_holds(RULE_FORMAT_1))
        stacks_foreign_access(actor, kind, address, size, pc);
    if (!is_own || (kind & ACCESS_ATOMIC) || rule_holds(RULE_FORMAT_1) ||
        (address >= actor->shared_start && address < actor->shared_end)) {
        if (actor->is_watched)
            idle_log(actor, address, size, kind & ACCESS_WRITE, value);
        if (!(kind & ACCESS_LIBRARY) && ((kind & ACCESS_ATOMIC) || pc_is_in_program(current, pc)) &&
            (kind & ACCESS_READ))
            actor->last_read = (struct log_entry){address, pc, size, 0};
        if (rule_holds(RULE_WHOLE_STATES) &&
            ((kind & ACCESS_ATOMIC) || pc_is_in_program(current, pc)))
            cycles_note_access(kind, address, value ? *value : *(uint32_t *)ROUND_DOWN(address, 4));
    }
    if (!races_are_checked() || (kind & ACCESS_QUIET))
        return;
    races_check(actor, kind, address, size, pc);
    if (actor->outputs && (kind & (ACCESS_WRITE | ACCESS_LOCKED)) == ACCESS_WRITE)
        outputs_note(actor, address, size);
}

static bool waits_in_buffer(uint32_t kind, uintptr_t address, size_t size)
{
    if ((kind & (UPDATES | ACCESS_SEQ_CST)) != ACCESS_WRITE || run.actor_count <= CLOCK + 2 ||
        !can_be_preempted() || size > BUFFERED_SIZE_MAX || address % PAGE_SIZE + size > PAGE_SIZE)
        return false;
    if (rule_holds(RULE_NO_BUFFERS))
        summary_add_caveat("memory was taken to be sequentially consistent, as --memory sc asks");
    return !rule_holds(RULE_NO_BUFFERS);
}

static void note_weak_order(uint32_t kind)
{
    bool is_relaxed = ((kind & ACCESS_READ) && !(kind & ACCESS_ACQUIRE)) ||
                      ((kind & ACCESS_WRITE) && !(kind & ACCESS_RELEASE));

    /* Two states can then be alike but for who is known to have seen what. */
    if (is_relaxed && rule_holds(RULE_WHOLE_STATES) && run.actor_count > CLOCK + 2)
        summary_add_caveat("the search that remembers states can miss a race that only a relaxed "
                           "atomic operation allows");
}

static void fence(struct actor *actor, uint32_t kind, uintptr_t pc)
{
    if (kind & ACCESS_SEQ_CST) {
        buffer_wait(actor, pc);
        buffer_note_fence(actor, true);
    }
    order_fence(actor, kind);
}

/* A compare-and-exchange that fails is only a load. */
static uint32_t outcome_of_exchange(struct actor *actor, uint32_t kind, uintptr_t address,
                                    const void *wanted)
{
    bool is_spurious = gate_clear(actor) > 0;

    if (is_spurious && search.is_replay)
        narrate_words("has its weak compare-and-exchange fail for no reason");
    run.failed_weakly |= is_spurious;
    for (size_t i = 0; i < size_in(kind) / sizeof(uintptr_t); i++)
        blocks_note_compared(((const uintptr_t *)wanted)[i]);
    if (!is_spurious && memcmp((void *)address, wanted, size_in(kind)) == 0)
        return kind;
    return (kind & ~(ORDERS | ACCESS_WRITE)) | (kind >> FAILURE_ORDER_SHIFT & ORDERS);
}

static void take_effect(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                        uintptr_t pc)
{
    static const char *const verbs[] = {"", "reads", "writes", "updates"};
    static struct clock published;
    size_t grain = rule_holds(RULE_FORMAT_1) ? 4 : 1; /* in that format a word had one clock */
    uintptr_t first = ROUND_DOWN(address, grain), end = ROUND_UP(address + size, grain);

    for (uintptr_t at = first; at < end; at = ROUND_DOWN(at, 4) + 4) {
        footprint_add((void *)at, kind & ACCESS_WRITE);
        if (kind & ACCESS_READ)
            order_load(actor, kind, place_of((void *)at) + at % 4, end - at);
    }
    if (search.is_replay)
        narrate_use(EVENT_ACCESS, verbs[kind & UPDATES], address, size, pc);
    observe_access(actor, kind, address, size, pc, NULL);
    if (!(kind & ACCESS_WRITE))
        return;
    order_store(actor, kind, &published);
    for (uintptr_t at = first; at < end; at = ROUND_DOWN(at, 4) + 4)
        order_publish(actor, &published, place_of((void *)at) + at % 4, end - at,
                      (kind & ACCESS_READ) || rule_holds(RULE_FORMAT_1));
}

static bool synchronize(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                        uintptr_t pc, const void *wanted)
{
    actor->site = pc_is_in_program(current, pc) ? pc : backtrace_site(current);
    if (waits_in_buffer(kind, address, size)) {
        arrive(actor, false, pc, address);
        if (search.is_replay)
            narrate_use(EVENT_BUFFER, "buffers a store to", address, size, pc);
        observe_access(actor, kind, address, size, pc, NULL);
        buffer_store(actor, kind, address, size, pc);
        note_weak_order(kind);
        return false;
    }
    actor->needs_fence = (kind & ACCESS_WRITE) != 0;
    if ((kind & ACCESS_WEAK) && wanted && !run.failed_weakly && !rule_holds(RULE_IN_ORDER) &&
        can_be_preempted())
        gate_on_weak_exchange(actor, (void *)address, wanted, size);
    arrive(actor, true, pc, address);
    if (kind & ACCESS_WRITE)
        buffer_note_fence(actor, true);
    else
        buffer_note_load(actor);
    if (wanted)
        kind = outcome_of_exchange(actor, kind, address, wanted);
    if (!(run.is_disturbed && current->process->ending))
        take_effect(actor, kind, address, size, pc);
    note_weak_order(kind);
    return !(kind & ACCESS_WRITE);
}

bool access_atomic(struct actor *actor, uint32_t kind, uintptr_t address, uintptr_t pc,
                   const void *wanted)
{
    if ((kind & ENTRY_MASK) == ENTRY_FENCE) {
        if (!rule_holds(RULE_FORMAT_1))
            fence(actor, kind, pc);
    } else if (current->space && address < USER_START) { /* a primitive, with no points inside */
        if (actor->is_watched)
            idle_log(actor, address, size_in(kind), kind & ACCESS_WRITE, NULL);
    } else if (rule_holds(RULE_FORMAT_1)) {
        access_format_1(actor, kind, address, size_in(kind), pc);
    } else {
        return synchronize(actor, kind, address, size_in(kind), pc, wanted) && wanted;
    }
    return false;
}

/* As x86 does it: a load acquires, and a store releases. */
static void racy_access(struct actor *actor, uint32_t kind, uintptr_t address, uintptr_t pc)
{
    bool is_buffered = rule_holds(RULE_BUFFER_PLAIN) || !rule_holds(RULE_RACES_ALLOWED);

    if ((kind & UPDATES) == UPDATES)
        summary_add_caveat("a racing instruction that both reads and writes was taken as one step");
    if ((kind & ACCESS_WRITE) && !is_buffered)
        summary_add_caveat("racing accesses were taken to be sequentially consistent; --memory x86 "
                           "lets their stores wait in a buffer, as they do on x86");
    synchronize(actor,
                kind | ACCESS_ATOMIC | ACCESS_ACQUIRE | ACCESS_RELEASE |
                    ACCESS_SEQ_CST * !is_buffered,
                address, size_in(kind), pc, NULL);
}

void access_format_1(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                     uintptr_t pc)
{
    bool atomic = (kind & ACCESS_ATOMIC) || (rule_holds(RULE_RACY_SITES) && site_is_racy(pc));
    bool may_be_idle = actor->is_watched || run.step.events > FORMAT_1_SLICE_EVENTS - 500;

    count_event(actor);
    if (atomic)
        synchronize(actor, (kind & UPDATES) | ACCESS_ATOMIC | ORDERS, address, size, pc, NULL);
    else if (may_be_idle && pc_is_in_program(current, pc))
        arrive(actor, false, pc, address);
    if (!atomic && !(run.is_disturbed && current->process->ending))
        observe_access(actor, kind & UPDATES, address, size, pc, NULL);
}

static void follow_the_others(struct actor *actor)
{
    for_each_actor (other)
        if (other->pid == actor->pid && other != actor)
            order_hand_over(other, actor);
}

static void other_entry(struct actor *actor, const struct log_entry *entry, bool is_due)
{
    if ((entry->kind & ENTRY_MASK) == ENTRY_FENCE && is_due)
        fence(actor, ORDERS, entry->pc);
    else if ((entry->kind & (ENTRY_MASK | RETURN_OF_MAIN)) == (ENTRY_RETURN | RETURN_OF_MAIN))
        stacks_main_returns(actor, entry->address);
    else if ((entry->kind & ENTRY_MASK) == ENTRY_RETURN)
        stacks_retreat(actor, entry->address, "returns, and so gives up a variable", entry->pc);
    else if ((entry->kind & ENTRY_MASK) == ENTRY_ALLOCATED)
        blocks_allocated(entry->address, entry->value, entry->pc);
    else if ((entry->kind & ENTRY_MASK) == ENTRY_CALL && entry->value)
        outputs_begin(actor);
    else if ((entry->kind & ENTRY_MASK) == ENTRY_CALL)
        outputs_end(actor, entry->pc);
    else if ((entry->kind & ENTRY_MASK) == ENTRY_LAST)
        follow_the_others(actor);
    else if ((entry->kind & ENTRY_MASK) == ENTRY_COMPARED)
        blocks_note_compared(entry->pc);
    else if ((entry->kind & ENTRY_MASK) == ENTRY_UNSEEN)
        summary_add_caveat("the program runs an instruction whose effects the explorer does not "
                           "know, such as rdtsc or one written with .byte");
}

void access_logged(struct actor *actor, const struct log_entry *entry, bool is_due)
{
    uint32_t kind = entry->kind;
    uintptr_t address = entry->address;
    size_t size = size_in(kind);

    if (current->space && address < USER_START) { /* a primitive at work for a user program */
        if (actor->is_watched && !(kind & ENTRY_MASK) && !is_on_a_stack(address))
            idle_log(actor, address, size, kind & ACCESS_WRITE, &entry->value);
    } else if (rule_holds(RULE_FORMAT_1) && (kind & (ACCESS_LIBRARY | ENTRY_MASK))) {
        return;
    } else if (kind & ENTRY_MASK) {
        other_entry(actor, entry, is_due);
    } else if (is_due && current->space ? space_prepare(current->space, address, size, false) != 0
                                        : !physical(address)) {
        return; /* it is about to fault */
    } else if (!is_due || (kind & ACCESS_QUIET)) {
        count_event(actor);
        observe_access(actor, kind, address, size, entry->pc, &entry->value);
    } else if (rule_holds(RULE_FORMAT_1)) {
        access_format_1(actor, kind, address, size, entry->pc);
    } else if (kind & ACCESS_ASSEMBLY) {
        synchronize(actor, kind | ORDERS, address, size, entry->pc, NULL);
    } else if (rule_holds(RULE_RACY_SITES) && site_is_racy(entry->pc) && !(kind & ACCESS_LOCKED)) {
        racy_access(actor, kind, address, entry->pc);
    } else {
        observe_access(actor, kind, address, size, entry->pc, NULL);
    }
}

void explore_user_access(uintptr_t address, size_t size, bool writes)
{
    struct actor *actor = explorer_enter();

    if (!actor || !actor->port || !actor->port->context.caller || rule_holds(RULE_FORMAT_1))
        return;
    const struct port_context *context = &actor->port->context;
    if (size > 0 && address >= current->space->data_start &&
        (address < current->frame->esp || address >= context->caller_stack))
        observe_access(actor,
                       (writes ? ACCESS_WRITE : ACCESS_READ) | ACCESS_LIBRARY |
                           (context->library_locks ? ACCESS_LOCKED : 0),
                       address, size, context->caller, NULL);
}
