/* The race detector. Two accesses race if they are by different threads, to the same byte, at least
 * one writes, at least one is not atomic, and neither happens before the other.
 *
 * Each word has a list of the accesses that a later one could still race with. */
#include <detect.h>
#include <process.h>
#include <report.h>
#include <stdio.h>
#include <string.h>

/* The part of a kind that a record keeps. */
enum { KEPT = ACCESS_READ | ACCESS_WRITE | ACCESS_ATOMIC | ACCESS_LOCKED | ACCESS_OBJECT };

/* Only a record has this in its kind: the use lasts until its thread is back from a wait. */
enum { LINGERS = 1 << 15 };

struct record {
    struct record *next;
    uintptr_t pc;
    uint32_t time; /* on its actor's own clock */
    int step;
    uint16_t actor, kind;
    uint8_t bytes;
    uint16_t acts; /* of its step, before it */
};

static struct record *spare;

static void drop(struct record **link)
{
    struct record *record = *link;

    *link = record->next;
    record->next = spare;
    spare = record;
}

static struct record *push(struct record **list, const struct record *access)
{
    struct record *record = spare ? spare : run_alloc_uncleared(sizeof *record);

    spare = spare ? spare->next : NULL;
    *record = *access;
    record->next = *list;
    return *list = record;
}

static struct record record_now(const struct actor *actor, uint32_t kind, uintptr_t pc)
{
    return (struct record){.pc = pc,
                           .time = actor->clock.entries[actor->index],
                           .step = run.steps,
                           .acts = run.step.acts,
                           .actor = actor->index,
                           .kind = kind & KEPT};
}

static const char *verb(const struct record *access)
{
    return access->kind & ACCESS_OBJECT ? "uses" : access->kind & ACCESS_WRITE ? "writes" : "reads";
}

static void print_access(const struct record *access, int name_width, const char *words)
{
    cprintf("  %-*s  %s it", name_width, actor_name(run.actors[access->actor]), words);
    report_site(current->process, access->pc);
    cprintf("\n");
}

static NORETURN void report_race(const struct record *first, const struct record *second,
                                 uintptr_t address, size_t size)
{
    const struct record *both[] = {first, second};
    bool of_object = (first->kind | second->kind) & ACCESS_OBJECT;

    for (int i = 0; i < 2 && search.is_replay; i++)
        if (!(both[i]->kind & ACCESS_ATOMIC))
            narrate_race(both[i]->step, both[i]->acts, verb(both[i]), address, size, both[i]->pc);
    report_begin(of_object ? FAILURE_MISUSE : FAILURE_RACE);
    size_t first_width = strlen(actor_name(run.actors[first->actor]));
    int width = (int)(first_width > strlen(current->name) ? first_width : strlen(current->name));

    cprintf(of_object ? "misuse: " : "race: two threads use ");
    report_variable(current->process, address, of_object ? USER_OBJECT_SIZE : size);
    cprintf(of_object ? " is initialized, destroyed or overwritten while it may be in use\n"
                      : " with nothing to put them in order\n");
    for (int i = 0; i < 2; i++)
        print_access(both[i], width,
                     of_object && (both[i]->kind & ACCESS_WRITE) ? "initializes, destroys or writes"
                                                                 : verb(both[i]));
    report_end_and_halt();
}

/* Inline assembly knows that it runs on x86, where a plain access to a lock's word is atomic. */
static void found_race(const struct record *first, const struct record *second, uintptr_t address,
                       size_t size)
{
    if (((first->kind | second->kind) & ACCESS_OBJECT) ||
        !(rule_holds(RULE_RACES_ALLOWED) ||
          shadow_place(place_of((void *)address))->is_for_assembly))
        report_race(first, second, address, size);
    if (search.rules_are_fixed) /* the token has said which accesses are scheduling points */
        return;
    bool is_new = !(first->kind & ACCESS_ATOMIC) && site_set_racy(first->pc);
    if ((!(second->kind & ACCESS_ATOMIC) && site_set_racy(second->pc)) || is_new)
        search_add_rule(RULE_RACY_SITES);
    summary_add_caveat("a racing access by a system call, or under a lock of the C library, was "
                       "tried in only one order");
}

static bool conflict(const struct record *a, const struct record *b)
{
    return (a->bytes & b->bytes) && ((a->kind | b->kind) & ACCESS_WRITE) &&
           !(a->kind & b->kind & (ACCESS_ATOMIC | ACCESS_LOCKED));
}

/* Whether anything that would race with `old` would race with `new` too, which comes after it. */
static bool covers(const struct record *new, const struct record *old)
{
    return !(old->bytes & ~new->bytes) && !(old->kind & ~new->kind &ACCESS_WRITE) &&
           !(new->kind & ~old->kind &(ACCESS_ATOMIC | ACCESS_LOCKED));
}

/* Adds the access to the word's list. Returns an earlier one that it races with, or NULL. */
static const struct record *add(struct record **list, const struct record *access,
                                struct actor *actor, uintptr_t address)
{
    struct record *latest = *list;
    bool is_news = true;

    if (latest && latest->actor == access->actor && latest->kind == access->kind &&
        latest->bytes == access->bytes) {
        /* The commonest case: the thread does again what was done last. That raced with nothing. */
        is_news = latest->time != access->time;
    } else {
        for (struct record **link = list, *old; (old = *link);) {
            bool is_before = old->time <= clock_entry(&actor->clock, old->actor);

            if (!is_before && conflict(old, access))
                return old;
            is_news &=
                old->actor != access->actor || old->time != access->time || !covers(old, access);
            if (is_before && covers(access, old))
                drop(link);
            else
                link = &old->next;
        }
        latest = push(list, access);
    }
    latest->pc = access->pc;
    latest->time = access->time;
    latest->step = access->step;
    latest->acts = access->acts;
    if (is_news && !(access->kind & (ACCESS_ATOMIC | ACCESS_OBJECT))) {
        uint32_t hash = hash32(access->kind << 4 | access->bytes, hash32(1, address));

        actor->unreleased += hash;
        run.step.accesses += hash;
    }
    return NULL;
}

void races_check(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc)
{
    struct record access = record_now(actor, kind, pc);

    for (uintptr_t at = address, end = address + size; at < end; at = ROUND_DOWN(at, 4) + 4) {
        uintptr_t place = physical(at);

        if (!place || place >= RUN_MEMORY_END)
            return;
        uintptr_t *cell = shadow_cell(PLANE_ACCESSES, place);
        if (*cell & CELL_FREED)
            blocks_report_use(*cell, kind, pc);
        if (kind & ACCESS_ASSEMBLY)
            shadow_place(ROUND_DOWN(place, 4))->is_for_assembly = true;
        access.bytes = (end - at < 4 ? (1 << (end - at)) - 1 : 0xf) << at % 4 & 0xf;
        if (kind & ACCESS_READ)
            unset_check_read(actor, at, access.bytes);
        const struct record *rival = add((struct record **)cell, &access, actor, at);
        if (rival)
            found_race(rival, &access, size <= 8 ? address : at, size <= 8 ? size : 0);
    }
}

static struct record **list_at(uintptr_t place)
{
    uintptr_t *cell = shadow_cell_if_any(PLANE_ACCESSES, place);

    return cell && !(*cell & CELL_FREED) ? (struct record **)cell : NULL;
}

/* For now its time is one that comes before nothing. It takes the place of no other record. */
void races_linger(struct actor *actor, uintptr_t place, uintptr_t pc)
{
    struct record **list = list_at(place);

    if (!list)
        return;
    struct record use = record_now(actor, ACCESS_READ | ACCESS_OBJECT, pc);

    use.kind |= LINGERS;
    use.bytes = 0xf;
    use.time = UINT32_MAX;
    push(list, &use);
    actor->lingers_at = place;
}

void races_stop_lingering(struct actor *actor)
{
    struct record **list = actor->lingers_at ? list_at(actor->lingers_at) : NULL;

    for (struct record *record = list ? *list : NULL; record; record = record->next)
        if (record->actor == actor->index && record->time == UINT32_MAX)
            record->time = actor->clock.entries[actor->index];
    actor->lingers_at = 0;
}

void races_forget_lingerers(uintptr_t place)
{
    for (struct record **link = list_at(place); link && *link;) {
        if ((*link)->kind & LINGERS)
            drop(link);
        else
            link = &(*link)->next;
    }
}

static NORETURN void report_early_end(const struct record *use, const char *deed, uintptr_t pc)
{
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s %s", current->name, deed);
    report_site(current->process, pc);
    cprintf(" that another thread may still be using: nothing puts them in order\n");
    print_access(use, 0,
                 use->kind & ACCESS_OBJECT ? "uses a synchronization object in" : verb(use));
    report_end_and_halt();
}

static void forget_word(uintptr_t *cell, const char *deed, uintptr_t pc)
{
    if (*cell & CELL_FREED)
        *cell = 0;
    for (const struct record *record; (record = (struct record *)*cell);) {
        if (deed && record->time > clock_entry(&acting()->clock, record->actor))
            report_early_end(record, deed, pc);
        drop((struct record **)cell);
    }
}

static void forget_span(uintptr_t place, size_t size, const char *deed, uintptr_t pc)
{
    uintptr_t *cells = shadow_cell_if_any(PLANE_ACCESSES, place);
    uintptr_t *objects = shadow_cell_if_any(PLANE_OBJECTS, place);

    for (size_t i = 0; (cells || objects) && i < (place % 4 + size + 3) / 4; i++) {
        if (cells && cells[i])
            forget_word(&cells[i], deed, pc);
        if (objects && objects[i])
            objects[i] = 0;
    }
}

void races_forget(uintptr_t address, size_t size, const char *deed, uintptr_t pc)
{
    for (uintptr_t at = address, end = address + size, next; at < end; at = next) {
        uintptr_t place = physical(at);

        next = ROUND_DOWN(at, SHADOW_SPAN) + SHADOW_SPAN;
        if (place)
            forget_span(place, (next < end ? next : end) - at, deed, pc);
    }
}

static const struct record *records_of(uintptr_t place)
{
    struct record **list = list_at(place);

    return list ? *list : NULL;
}

bool races_is_shared(uintptr_t address, const struct actor *owner)
{
    const struct record *record = records_of(physical(address));

    while (record && record->actor == owner->index)
        record = record->next;
    return record != NULL;
}

bool races_may_be_in_use(uintptr_t start, uintptr_t end)
{
    for (uintptr_t at = start; at < end; at += 4)
        for (const struct record *use = records_of(physical(at)); use; use = use->next)
            if (use->time > clock_entry(&acting()->clock, use->actor))
                return true;
    return false;
}

unsigned races_written_bytes(uintptr_t place)
{
    unsigned bytes = 0;

    for (const struct record *record = records_of(place); record; record = record->next)
        bytes |= record->kind & ACCESS_WRITE ? record->bytes : 0;
    return bytes;
}

const struct actor *races_last_writer(uintptr_t place, uintptr_t *pc)
{
    const struct record *record = records_of(place);

    while (record && !(record->kind & ACCESS_WRITE))
        record = record->next;
    *pc = record ? record->pc : 0;
    return record ? run.actors[record->actor] : NULL;
}
