/* The kernel's end of the ports (libs/explore/port.h). A user program can write what it likes in
 * its own, so nothing there is trusted. */
#include <backtrace.h>
#include <explore_hints.h>
#include <inside.h>
#include <process.h>
#include <space.h>
#include <trap_frame.h>
#include <user_memory.h>

enum { SHORT_FUEL = 12 };

struct port_reader port_reader = {access_logged, port_serve, .fuel_per_output = FUEL_PER_OUTPUT};

void port_inherit(struct actor *actor, const struct actor *creator)
{
    share_of(actor)->port = creator ? port_of(creator) : NULL;
    if (port_of(actor) && actor->pid != creator->pid) /* a fork */
        share_of(actor)->context = port_of(creator)->context;
}

static void open_port(struct port *port, bool logs)
{
    port->next = logs ? port->log : NULL;
    port->limit = port->log + (rule_holds(RULE_RACY_SITES) ? 1 : LOG_ENTRIES);
    port->fuel = current->signal_due ? 1 : idle_wants_short_slice(acting()) ? SHORT_FUEL : FUEL;
}

void ports_open(struct actor *actor)
{
    frames_locate(actor);
    open_port(&explore_port, !current->space || idle_is_logging(actor));
    explore_port.context.caller = 0;
    if (port_of(actor) && current->space) {
        open_port(port_of(actor), true);
        port_of(actor)->context = share_of(actor)->context;
        port_of(actor)->is_muted = port_of(actor)->is_followed && !steering.shows_output &&
                                   (current->process->live_threads > 1 || run.job->processes > 1);
    }
}

void ports_close(struct actor *actor)
{
    if (port_of(actor) && current->space)
        share_of(actor)->context = port_of(actor)->context;
}

/* No other thread has acted since the log was begun, so to repeat an access there is nothing new.
 */
static bool is_repeated(const struct log_entry *entry, const struct log_entry *first)
{
    enum { LOOK_BACK = 6 };

    for (const struct log_entry *old = entry; old-- > first && entry - old <= LOOK_BACK;) {
        if (old->kind & (ENTRY_MASK | ACCESS_ATOMIC))
            break;
        if (old->address == entry->address && old->kind == entry->kind &&
            (old->pc == entry->pc || !rule_holds(RULE_FOLLOWED)))
            return true;
    }
    return false;
}

/* A primitive is at work for a user program. */
static void log_for_user(struct actor *actor, const struct log_entry *entry)
{
    if (idle_is_logging(actor) && !(entry->kind & ENTRY_MASK) && !is_on_a_stack(entry->address))
        idle_log(actor, entry->address, size_in(entry->kind), entry->kind & ACCESS_WRITE,
                 &entry->value);
}

void ports_drain(struct actor *actor, struct port *port, bool last_is_due)
{
    size_t count = port->next - port->log;
    bool needs_all = idle_is_logging(actor) || rule_holds(RULE_SLOW_IDLE | RULE_WHOLE_STATES);

    port->next = port->log;
    if (count > LOG_ENTRIES)
        return;
    idle_end_step(actor);
    for (size_t i = 0; i < count; i++) {
        /* A copy, because the last may let other threads run. */
        struct log_entry entry = port->log[i];

        bool is_due = last_is_due && i + 1 == count;

        if (!needs_all && !is_due && is_repeated(&port->log[i], port->log))
            continue;
        if (!current->space || entry.address >= USER_START)
            port_reader.entry(actor, &entry, is_due);
        else if (port == &explore_port)
            log_for_user(actor, &entry);
    }
}

static void add_caveat(uintptr_t sentence)
{
    static uintptr_t last;
    char text[200];

    if (sentence == last) /* rand may be called a million times */
        return;
    last = sentence;
    if (!current->space)
        caveat((const char *)sentence);
    else if (user_string(sentence, text, sizeof text) >= 0)
        caveat(text);
}

/* The requests that mean the same from either side. */
uintptr_t port_serve(struct actor *actor, int request, uintptr_t address, uint32_t kind,
                     uintptr_t pc, uintptr_t extra)
{
    switch (request) {
    case REQUEST_REFUEL:
        end_slice(actor, pc);
        return 0;
    case REQUEST_ATOMIC:
        return access_atomic(actor, kind, address, size_in(kind), pc, (const void *)extra);
    case REQUEST_ORDER:
        call_point(actor, pc, NULL);
        use_hidden_state(actor, (const void *)address, true);
        return 0;
    case REQUEST_PROGRESS:
        idle_forget(actor);
        return 0;
    case REQUEST_SERIES:
        return source_series(actor, pc);
    case REQUEST_BRANCH: /* such a test has code that the explorer does not see */
        if (reduction_holds(RULE_ERASES | RULE_GATHERS))
            run_change_rules(0, RULE_ERASES | RULE_GATHERS | RULE_ALIKE);
        if (run.has_one_way != !address)
            explore_disturbs(DISTURBS_ALL, NULL);
        run.has_one_way = !address;
        return 0;
    case REQUEST_CAVEAT:
        add_caveat(address);
        return 0;
    default:
        return 0;
    }
}

uintptr_t explore_request(int request, uintptr_t address, uint32_t kind, uintptr_t pc,
                          uintptr_t extra)
{
    struct actor *actor = acting();
    uintptr_t caller = explore_port.context.caller, result = 0;

    if (!actor || (interrupts_off() & (OFF_FOR_HANDLER - OFF_FOR_CORE_LOCK))) {
        explore_port.fuel = FUEL;
        if (actor && explore_port.next >= explore_port.limit)
            explore_port.next--;
        return 0;
    }
    explore_port.context.caller = 0;
    if (explore_port.next > explore_port.log)
        ports_drain(actor, &explore_port, request == REQUEST_DRAIN);
    if (request == REQUEST_REFUEL)
        explore_port.fuel = FUEL;
    if (request == REQUEST_ATOMIC && current->space) { /* a primitive, with no points inside */
        if (idle_is_logging(actor) && !(kind & ENTRY_MASK))
            idle_log(actor, address, size_in(kind), kind & ACCESS_WRITE, NULL);
    } else if (request != REQUEST_REFUEL || !current->space) {
        result = port_reader.request(actor, request, address, kind, pc, extra);
    }
    explore_port.context.caller = caller;
    return result;
}

static void attach(struct actor *actor, uintptr_t port)
{
    if (port % 4 != 0 || port >= USER_STACKS ||
        space_prepare(current->space, port, sizeof(struct port), true) != 0)
        return;
    share_of(actor)->port = (struct port *)port;
    facts_attach(port_of(actor));
    tell_memory(ACT_ATTACHES, actor, 0, port, sizeof(struct port), 0);
    ports_open(actor);
}

void explore_exec(void)
{
    if (acting()) {
        *share_of(acting()) = (struct share){0};
        heap_inherit(acting(), NULL);
        locals_inherit(acting(), NULL);
    }
}

static bool is_mapped(int request, uintptr_t address, uint32_t kind, uintptr_t extra)
{
    size_t size = request == REQUEST_ATOMIC ? size_in(kind) : extra;

    if (request == REQUEST_ATOMIC) {
        if ((kind & ENTRY_MASK) == ENTRY_FENCE)
            return true;
        if (address < USER_START || size > 8 ||
            (extra && space_prepare(current->space, extra, size, false) != 0))
            return false;
    } else if (request != REQUEST_FORMAT_1 && request != REQUEST_FREE) {
        return true;
    }
    return space_prepare(current->space, address, size, false) == 0; /* or it will fault */
}

bool explore_trap(struct trap_frame *frame)
{
    struct actor *actor = acting();
    unsigned request = frame->eax - EXPLORE_REQUESTS;
    uintptr_t result = request == REQUEST_FREE ? frame->edx : 0;

    if (actor) {
        *call_of(actor) = (struct call){0};
        uses_stop_lingering(actor);
        if (port_of(actor))
            ports_drain(actor, port_of(actor), request == REQUEST_DRAIN);
    }
    if (request >= REQUEST_COUNT)
        return false;
    if (actor && port_of(actor) && request == REQUEST_REFUEL)
        port_of(actor)->fuel = FUEL;
    if (actor && request == REQUEST_ATTACH)
        attach(actor, frame->edx);
    else if (!actor || !port_of(actor) || !is_mapped(request, frame->edx, frame->ecx, frame->esi))
        ;
    else if (request == REQUEST_FREE)
        result =
            heap_free(frame->edx, frame->esi, frame->ebx ? frame->ebx : backtrace_site(current));
    else
        result =
            port_reader.request(actor, request, frame->edx, frame->ecx, frame->ebx, frame->esi);
    frame->eax = result;
    if (request == REQUEST_REFUEL && current->signal_due && !current->process->ending)
        signal_deliver(frame); /* a loop that makes no calls gets its signals here */
    return true;
}

/* The hook only wanted the old value. The instruction itself comes next, and will fault in turn. */
bool explore_fault(struct trap_frame *frame)
{
    const struct actor *actor = acting();
    const char *peek = !from_user_mode(frame)    ? explore_peek
                       : actor && port_of(actor) ? port_of(actor)->peek
                                                 : NULL;

    if (frame->vector != VECTOR_PAGE_FAULT || !peek || frame->eip != (uintptr_t)peek)
        return false;
    frame->eip += 2;
    frame->eax = 0;
    return true;
}
