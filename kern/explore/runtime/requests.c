/* The kernel's end of the ports (libs/explore/port.h). A user program can write what it likes in
 * its own, so nothing there is trusted. */
#include <backtrace.h>
#include <detect.h>
#include <explore_hints.h>
#include <process.h>
#include <space.h>
#include <trap_frame.h>
#include <user_memory.h>

/* Turns of a loop that make a time slice. */
enum { FUEL = 2000, SHORT_FUEL = 12 };

static void open_port(struct port *port, bool logs)
{
    port->next = logs ? port->log : NULL;
    port->limit = port->log + (rule_holds(RULE_RACY_SITES) ? 1 : LOG_ENTRIES);
    port->fuel = current->signal_due ? 1 : idle_wants_short_slice(acting()) ? SHORT_FUEL : FUEL;
}

void ports_open(struct actor *actor)
{
    stacks_locate(actor);
    open_port(&explore_port, !current->space || actor->is_watched);
    explore_port.context.caller = 0;
    if (actor->port && current->space) {
        open_port(actor->port, true);
        actor->port->context = actor->context;
    }
}

void ports_close(struct actor *actor)
{
    if (actor->port && current->space)
        actor->context = actor->port->context;
}

/* No other thread has acted since the log was begun, so to repeat an access there is nothing new.
 */
static bool is_repeated(const struct log_entry *entry, const struct log_entry *first)
{
    enum { LOOK_BACK = 6 };

    for (const struct log_entry *old = entry; old-- > first && entry - old <= LOOK_BACK;) {
        if (old->kind & (ENTRY_MASK | ACCESS_ATOMIC))
            break;
        if (old->address == entry->address && old->kind == entry->kind)
            return true;
    }
    return false;
}

void ports_drain(struct actor *actor, struct port *port, bool last_is_due)
{
    size_t count = port->next - port->log;
    bool needs_all = actor->is_watched || rule_holds(RULE_FORMAT_1 | RULE_WHOLE_STATES);

    port->next = port->log;
    if (count > LOG_ENTRIES)
        return;
    idle_end_step(actor);
    for (size_t i = 0; i < count; i++) {
        /* A copy, because the last may let other threads run. */
        struct log_entry entry = port->log[i];

        bool is_due = last_is_due && i + 1 == count;

        if ((port == &explore_port || entry.address >= USER_START) &&
            (needs_all || is_due || !is_repeated(&port->log[i], port->log)))
            access_logged(actor, &entry, is_due);
    }
}

/* In that format only a loop that made no access at all was found in this way. */
static void refuel_format_1(struct actor *actor)
{
    static int step, events;

    if (step == run.steps && events == run.step.events && can_be_preempted()) {
        if (search.is_replay)
            narrate_words("loops for ever");
        idle_forget(actor);
        actor->is_idle = true;
        switch_out();
    }
    step = run.steps;
    events = run.step.events;
}

static void add_caveat(uintptr_t sentence)
{
    static uintptr_t last;
    char text[200];

    if (sentence == last) /* rand may be called a million times */
        return;
    last = sentence;
    if (!current->space)
        summary_add_caveat((const char *)sentence);
    else if (user_string(sentence, text, sizeof text) >= 0)
        summary_add_caveat(text);
}

/* The requests that mean the same from either side. */
static uintptr_t serve(struct actor *actor, struct port *port, int request, uintptr_t address,
                       uint32_t kind, uintptr_t pc, uintptr_t extra)
{
    switch (request) {
    case REQUEST_REFUEL:
        port->fuel = FUEL;
        if (rule_holds(RULE_FORMAT_1))
            refuel_format_1(actor);
        else
            end_slice(actor, pc);
        return 0;
    case REQUEST_ATOMIC:
        return access_atomic(actor, kind, address, pc, (const void *)extra);
    case REQUEST_FORMAT_1:
        access_format_1(actor, kind, address, extra, pc);
        return 0;
    case REQUEST_ORDER:
        call_point(actor, pc, NULL);
        explore_changes((const void *)address);
        return 0;
    case REQUEST_PROGRESS:
        idle_forget(actor);
        return 0;
    case REQUEST_BRANCH:
        if (run.has_one_way != !address)
            explore_changes_everything();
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
    if (request == REQUEST_REFUEL && current->space)
        explore_port.fuel = FUEL;
    else
        result = serve(actor, &explore_port, request, address, kind, pc, extra);
    explore_port.context.caller = caller;
    return result;
}

static void attach(struct actor *actor, uintptr_t port)
{
    if (port % 4 != 0 || port >= USER_STACKS ||
        space_prepare(current->space, port, sizeof(struct port), true) != 0)
        return;
    actor->port = (struct port *)port;
    actor->port->is_format_1 = rule_holds(RULE_FORMAT_1);
    ports_open(actor);
}

void explore_exec(void)
{
    if (acting()) {
        acting()->port = NULL;
        acting()->context = (struct port_context){0};
    }
}

static bool is_mapped(int request, uintptr_t address, uint32_t kind, uintptr_t extra)
{
    size_t size = request == REQUEST_ATOMIC ? kind >> ACCESS_SIZE_SHIFT & 0xff : extra;

    if (request == REQUEST_ATOMIC) {
        if ((kind & ENTRY_MASK) == ENTRY_FENCE)
            return true;
        if (size > 8 || (extra && space_prepare(current->space, extra, size, false) != 0))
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
        actor->has_point = actor->is_posix = false;
        races_stop_lingering(actor);
        if (actor->port)
            ports_drain(actor, actor->port, request == REQUEST_DRAIN);
    }
    if (request >= REQUEST_COUNT)
        return false;
    if (actor && request == REQUEST_ATTACH)
        attach(actor, frame->edx);
    else if (!actor || !actor->port || !is_mapped(request, frame->edx, frame->ecx, frame->esi))
        ;
    else if (request == REQUEST_FREE)
        result =
            blocks_free(frame->edx, frame->esi, frame->ebx ? frame->ebx : backtrace_site(current));
    else
        result = serve(actor, actor->port, request, frame->edx, frame->ecx, frame->ebx, frame->esi);
    frame->eax = result;
    if (request == REQUEST_REFUEL && current->signal_due && !current->process->ending)
        signal_deliver(frame); /* a loop that makes no calls gets its signals here */
    return true;
}

/* The hook only wanted the old value. The instruction itself comes next, and will fault in turn. */
bool explore_fault(struct trap_frame *frame)
{
    const struct actor *actor = acting();
    const char *peek = !from_user_mode(frame) ? explore_peek
                       : actor && actor->port ? actor->port->peek
                                              : NULL;

    if (frame->vector != VECTOR_PAGE_FAULT || !peek || frame->eip != (uintptr_t)peek)
        return false;
    frame->eip += 2;
    frame->eax = 0;
    return true;
}
