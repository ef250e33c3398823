/* One access to memory, plain or atomic, on its way to all that has a use for it. */
#include <backtrace.h>
#include <inside.h>
#include <process.h>
#include <space.h>
#include <string.h>
#include <trap_frame.h>

enum {
    UPDATES = ACCESS_READ | ACCESS_WRITE,
    ORDERS = ACCESS_ACQUIRE | ACCESS_RELEASE | ACCESS_SEQ_CST,
    ACCESS_FLAGS = (1 << ACCESS_SIZE_SHIFT) - 1,
    BUFFERED_SIZE_MAX = 16,
};

ACTOR_PART(struct log_entry, last_read_of)
ACTOR_PART(struct log_entry, read_before)

const struct log_entry *access_last_read(const struct actor *actor)
{
    return last_read_of(actor);
}

/* Returns ACCESS_SHARED or 0. */
static uint32_t note_shared(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                            uintptr_t pc, const uint32_t *value)
{
    if (idle_is_logging(actor))
        idle_log(actor, address, size, kind & ACCESS_WRITE, value);
    if (!(kind & ACCESS_ATOMIC) && !pc_is_in_program(current, pc))
        return 0;
    if ((kind & (ACCESS_READ | ACCESS_LIBRARY)) == ACCESS_READ) {
        *read_before(actor) = *last_read_of(actor);
        *last_read_of(actor) = (struct log_entry){address, pc, size, 0};
    } else if (!(kind & ACCESS_ATOMIC) && address == last_read_of(actor)->address &&
               read_before(actor)->address) {
        *last_read_of(actor) = *read_before(actor); /* a loop does not wait for its own count */
    }
    return ACCESS_SHARED;
}

/* As calloc does. What it writes over was never filled with UNSET_WORD, but was unset. */
enum { CLEARS_BLOCK = ACCESS_LIBRARY | ACCESS_WRITE | ACCESS_HEAP };

static bool has_zero_byte(uint32_t word)
{
    return (word - 0x01010101) & ~word & 0x80808080;
}

__attribute__((noinline)) void access_plain(struct actor *actor, uint32_t kind, uintptr_t address,
                                            size_t size, uintptr_t pc, const uint32_t *value)
{
    bool is_own = address - actor->stack < actor->stack_size;
    uint32_t how = kind & ACCESS_FLAGS;

    if (!is_on_a_stack(address)) {
        how |= heap_spans(actor, address) ? ACCESS_HEAP : 0;
    } else if (!is_own && !rule_holds(RULE_NO_LIFETIMES)) {
        how |= ACCESS_FOREIGN;
        frames_share(actor, address, size);
    }
    if (!(kind & ACCESS_OBJECT) &&
        (!is_own || (kind & ACCESS_ATOMIC) || rule_holds(RULE_SLOW_IDLE) ||
         (address >= actor->shared_start && address < actor->shared_end)))
        how |= note_shared(actor, kind, address, size, pc, value);
    struct act act = {actor,
                      how,
                      value ? *value : *(const uint32_t *)ROUND_DOWN(address, 4),
                      address,
                      pc,
                      size,
                      .node = facts_node_after(pc)};

    if (rule_holds(RULE_FOLLOWED)) {
        if (act.node < 0 || (kind & ACCESS_LIBRARY) || (facts.flags[act.node] & NODE_INDIRECT))
            act.how |= ACCESS_POINTED;
        if (has_zero_byte(act.value ^ UNSET_WORD) || address % 4 + size > sizeof *value ||
            (how & CLEARS_BLOCK) == CLEARS_BLOCK)
            act.how |= ACCESS_SEES_UNSET;
    }
    tell_act(ACT_ACCESS, &act);
    if (!uses_are_kept() || (kind & ACCESS_QUIET))
        return;
    uses_add(actor, kind, address, size, pc);
    if ((kind & (ACCESS_WRITE | ACCESS_LOCKED)) == ACCESS_WRITE)
        outputs_note(actor, address, size);
}

static bool waits_in_buffer(uint32_t kind, uintptr_t address, size_t size)
{
    if ((kind & (UPDATES | ACCESS_SEQ_CST)) != ACCESS_WRITE || !run_has_threads() ||
        !can_be_preempted() || size > BUFFERED_SIZE_MAX || address % PAGE_SIZE + size > PAGE_SIZE)
        return false;
    if (rule_holds(RULE_NO_BUFFERS))
        caveat("memory was taken to be sequentially consistent, as --memory sc asks");
    return !rule_holds(RULE_NO_BUFFERS);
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

    if (is_spurious) {
        tell_words(actor, "has its weak compare-and-exchange fail for no reason");
        run.oddities |= ODD_EXCHANGE;
    }
    for (size_t i = 0; i < size_in(kind) / sizeof(uintptr_t); i++)
        tell_memory(ACT_ENTRY, actor, ENTRY_COMPARED, 0, 0, ((const uintptr_t *)wanted)[i]);
    if (!is_spurious && memcmp((void *)address, wanted, size_in(kind)) == 0)
        return kind;
    return (kind & ~(ORDERS | ACCESS_WRITE)) | (kind >> FAILURE_ORDER_SHIFT & ORDERS);
}

static void take_effect(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                        uintptr_t pc)
{
    static struct vector published;
    size_t grain = rule_holds(RULE_WORD_ORDER) ? 4 : 1;
    uintptr_t first = ROUND_DOWN(address, grain), end = ROUND_UP(address + size, grain);

    for (uintptr_t at = first; at < end; at = ROUND_DOWN(at, 4) + 4) {
        step_uses((void *)at, kind & ACCESS_WRITE);
        if (kind & ACCESS_READ)
            order_load(actor, kind, place_of((void *)at) + at % 4, end - at);
    }
    tell_memory(ACT_ATOMIC, actor, kind, address, size, pc);
    access_plain(actor, kind, address, size, pc, NULL);
    if (!(kind & ACCESS_WRITE))
        return;
    order_store(actor, kind, &published);
    for (uintptr_t at = first; at < end; at = ROUND_DOWN(at, 4) + 4)
        order_publish(actor, &published, place_of((void *)at) + at % 4, end - at,
                      (kind & ACCESS_READ) || rule_holds(RULE_WORD_ORDER));
}

static bool synchronize(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                        uintptr_t pc, const void *wanted)
{
    actor->site = pc_is_in_program(current, pc) ? pc : backtrace_site(current);
    if (waits_in_buffer(kind, address, size)) {
        arrive(actor, false, pc, address);
        tell_memory(ACT_BUFFERS, actor, kind, address, size, pc);
        access_plain(actor, kind, address, size, pc, NULL);
        buffer_store(actor, kind, address, size, pc);
        return false;
    }
    turn_of(actor)->needs_fence = (kind & ACCESS_WRITE) != 0;
    if ((kind & ACCESS_WEAK) && wanted && !(run.oddities & ODD_EXCHANGE) &&
        !rule_holds(RULE_IN_ORDER) && can_be_preempted())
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
    return !(kind & ACCESS_WRITE);
}

bool access_atomic(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc,
                   const void *wanted)
{
    if ((kind & ENTRY_MASK) != ENTRY_FENCE)
        return synchronize(actor, kind, address, size, pc, wanted) && wanted;
    fence(actor, kind, pc);
    return false;
}

/* As x86 does it: a load acquires, and a store releases. */
static void racy_access(struct actor *actor, uint32_t kind, uintptr_t address, uintptr_t pc)
{
    bool is_buffered =
        rule_holds(RULE_BUFFER_PLAIN) || !rule_holds(RULE_RACES_ALLOWED | RULE_RACES_PASSED);

    if ((kind & UPDATES) == UPDATES)
        caveat("a racing instruction that both reads and writes was taken as one step");
    if ((kind & ACCESS_WRITE) && !is_buffered)
        caveat("racing accesses were taken to be sequentially consistent; --memory x86 "
               "lets their stores wait in a buffer, as they do on x86");
    turn_of(actor)->racy_site = pc;
    synchronize(actor,
                kind | ACCESS_ATOMIC | ACCESS_ACQUIRE | ACCESS_RELEASE |
                    ACCESS_SEQ_CST * !is_buffered,
                address, size_in(kind), pc, NULL);
    turn_of(actor)->racy_site = 0;
}

static void follow_the_others(struct actor *actor)
{
    for_each_actor (other)
        if (other->pid == actor->pid && other != actor)
            order_hand_over(other, actor);
}

static __attribute__((noinline)) void tell_entry(struct actor *actor, const struct log_entry *entry)
{
    tell_act(ACT_ENTRY,
             &(struct act){actor, entry->kind, entry->value, entry->address, .pc = entry->pc});
}

static void other_entry(struct actor *actor, const struct log_entry *entry, bool is_due)
{
    uint32_t which = entry->kind & ENTRY_MASK;

    if (which == ENTRY_RETURN)
        locals_leave(actor, entry->address, entry->kind & RETURN_OF_MAIN);
    if (which == ENTRY_FENCE && is_due)
        fence(actor, ORDERS, entry->pc);
    else if (which == ENTRY_RETURN && !(entry->kind & RETURN_OF_MAIN))
        frames_retreat(actor, entry->address, "returns, and so gives up a variable", entry->pc);
    else if (which == ENTRY_ALLOCATED)
        heap_allocated(entry->address, entry->value, entry->pc);
    else if (which == ENTRY_CALL && entry->value)
        outputs_begin(actor);
    else if (which == ENTRY_CALL)
        outputs_end(actor, entry->pc);
    else if (which == ENTRY_LAST)
        follow_the_others(actor);
    else if (is_note(entry->kind, NOTE(FRAME)))
        locals_enter(actor, entry);
    else if (is_note(entry->kind, NOTE(THROW)) && is_due)
        source_throw(actor, entry);
    else if (is_note(entry->kind, NOTE(SEEDS)))
        source_seeds(entry);
    else if (is_note(entry->kind, NOTE(PRINTS)))
        explore_output(NULL, 0);
    else if (is_note(entry->kind, NOTE(UNSEEN)))
        caveat("the program runs an instruction whose effects the explorer does not know, such as "
               "rdtsc or one written with .byte");
    else
        tell_entry(actor, entry);
}

bool access_will_fault(uintptr_t address, size_t size, bool is_due)
{
    return is_due && current->space ? space_prepare(current->space, address, size, false) != 0
                                    : !physical(address);
}

void access_logged(struct actor *actor, const struct log_entry *entry, bool is_due)
{
    uint32_t kind = entry->kind;
    uintptr_t address = entry->address;
    size_t size = size_in(kind);

    if (kind & ENTRY_MASK) {
        other_entry(actor, entry, is_due);
    } else if (access_will_fault(address, size, is_due)) {
        return;
    } else if (!is_due || (kind & ACCESS_QUIET)) {
        access_plain(actor, kind, address, size, entry->pc, &entry->value);
    } else if (kind & ACCESS_ASSEMBLY) {
        synchronize(actor, kind | ORDERS, address, size, entry->pc, NULL);
    } else if (rule_holds(RULE_RACY_SITES) && site_is_racy(entry->pc) && !(kind & ACCESS_LOCKED)) {
        racy_access(actor, kind, address, entry->pc);
    } else {
        access_plain(actor, kind, address, size, entry->pc, NULL);
    }
}

void explore_user_access(uintptr_t address, size_t size, bool writes)
{
    struct actor *actor = explorer_enter();

    if (!actor || !port_of(actor) || !port_of(actor)->context.caller ||
        rule_holds(RULE_NO_LIFETIMES))
        return;
    const struct port_context *context = &port_of(actor)->context;
    if (size > 0 && address >= current->space->data_start &&
        (address < current->frame->esp || address >= context->caller_stack))
        access_plain(actor,
                     (writes ? ACCESS_WRITE : ACCESS_READ) | ACCESS_LIBRARY |
                         (context->library_locks ? ACCESS_LOCKED : 0),
                     address, size, context->caller, NULL);
}
