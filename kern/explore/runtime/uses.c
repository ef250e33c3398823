/* Each word has a list of the uses that a later one could still race with. Two conflict if they are
 * by different threads, of the same byte, at least one writes, and at least one is not atomic. */
#include <inside.h>

/* The part of a kind that a use keeps. */
enum { KEPT = ACCESS_READ | ACCESS_WRITE | ACCESS_ATOMIC | ACCESS_LOCKED | ACCESS_OBJECT };

/* Only a use has this in its kind: the use lasts until its thread is back from a wait. */
enum { LINGERS = 1 << 15 };

struct unreleased {
    uint32_t all, of_step; /* hashes; the second is the present step's share */
    int step;
    uintptr_t lingers_at;
};
ACTOR_PART(struct unreleased, own)

int use_position;
static struct use *spare;

bool uses_are_kept(void)
{
    return run_has_threads() || heap_has_freed();
}

uint32_t uses_unreleased(const struct actor *actor)
{
    return own(actor)->all;
}

void uses_release(const struct actor *actor, bool is_all)
{
    own(actor)->all = !is_all && own(actor)->step == run.steps ? own(actor)->of_step : 0;
}

static void drop(struct use **link)
{
    struct use *use = *link;

    *link = use->next;
    use->next = spare;
    spare = use;
}

static struct use *push(struct use **list, const struct use *access)
{
    struct use *use = spare ? spare : run_alloc_uncleared(sizeof *use);

    spare = spare ? spare->next : NULL;
    *use = *access;
    use->next = *list;
    return *list = use;
}

static struct use use_now(const struct actor *actor, uint32_t kind, uintptr_t pc)
{
    return (struct use){.pc = pc,
                        .time = actor->knows.entries[actor->index],
                        .step = run.steps,
                        .told = use_position,
                        .actor = actor->index,
                        .kind = kind & KEPT};
}

static bool conflict(const struct use *a, const struct use *b)
{
    return (a->bytes & b->bytes) && ((a->kind | b->kind) & ACCESS_WRITE) &&
           !(a->kind & b->kind & (ACCESS_ATOMIC | ACCESS_LOCKED));
}

/* Whether anything that would race with `old` would race with `new` too, which comes after it. */
static bool covers(const struct use *new, const struct use *old)
{
    return !(old->bytes & ~new->bytes) && !(old->kind & ~new->kind &ACCESS_WRITE) &&
           !(new->kind & ~old->kind &(ACCESS_ATOMIC | ACCESS_LOCKED));
}

/* Adds the access to the word's list. Returns an earlier one that it races with, or NULL. */
static const struct use *add(struct use **list, const struct use *access, struct actor *actor,
                             uintptr_t address)
{
    struct use *latest = *list;
    bool is_news = true;

    if (latest && latest->actor == access->actor && latest->kind == access->kind &&
        latest->bytes == access->bytes) {
        /* The commonest case: the thread does again what was done last. That raced with nothing. */
        is_news = latest->time != access->time;
    } else {
        for (struct use **link = list, *old; (old = *link);) {
            bool is_before = old->time <= vector_entry(&actor->knows, old->actor);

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
    latest->told = access->told;
    if (is_news && !(access->kind & (ACCESS_ATOMIC | ACCESS_OBJECT))) {
        uintptr_t offset =
            address - (address - actor->stack < actor->stack_size ? actor->stack : 0);
        uint32_t hash = hash32(access->kind << 4 | access->bytes, hash32(1, offset));

        own(actor)->all += hash;
        own(actor)->of_step = own(actor)->step == run.steps ? own(actor)->of_step + hash : hash;
        own(actor)->step = run.steps;
    }
    return NULL;
}

void uses_add(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc)
{
    struct use access = use_now(actor, kind, pc);

    for (uintptr_t at = address, end = address + size; at < end; at = ROUND_DOWN(at, 4) + 4) {
        uintptr_t place = physical(at);

        if (!place || place >= RUN_MEMORY_END)
            return;
        uintptr_t *cell = shadow_cell(PLANE_USES, place);
        if (kind & ACCESS_ASSEMBLY)
            order_note_assembly(ROUND_DOWN(place, 4));
        access.bytes = (end - at < 4 ? (1 << (end - at)) - 1 : 0xf) << at % 4 & 0xf;
        const struct use *rival = add((struct use **)cell, &access, actor, at);
        if (rival)
            tell_act(ACT_CONFLICT,
                     &(struct act){actor, kind, .address = size <= 8 ? address : at, .pc = pc,
                                   .size = size <= 8 ? size : 0, .rival = rival});
    }
}

static struct use **list_at(uintptr_t place)
{
    return (struct use **)shadow_cell_if_any(PLANE_USES, place);
}

/* For now its time is one that comes before nothing. It takes the place of no other record. */
void uses_linger(struct actor *actor, uintptr_t place, uintptr_t pc)
{
    struct use **list = list_at(place);

    if (!list)
        return;
    struct use use = use_now(actor, ACCESS_READ | ACCESS_OBJECT, pc);

    use.kind |= LINGERS;
    use.bytes = 0xf;
    use.time = UINT32_MAX;
    push(list, &use);
    own(actor)->lingers_at = place;
}

void uses_stop_lingering(struct actor *actor)
{
    struct use **list = own(actor)->lingers_at ? list_at(own(actor)->lingers_at) : NULL;

    for (struct use *use = list ? *list : NULL; use; use = use->next)
        if (use->actor == actor->index && use->time == UINT32_MAX)
            use->time = actor->knows.entries[actor->index];
    own(actor)->lingers_at = 0;
}

void uses_forget_lingerers(uintptr_t place)
{
    for (struct use **link = list_at(place); link && *link;) {
        if ((*link)->kind & LINGERS)
            drop(link);
        else
            link = &(*link)->next;
    }
}

static void forget_word(uintptr_t *cell, const char *deed, uintptr_t pc)
{
    for (const struct use *use; (use = (struct use *)*cell);) {
        if (deed && use_is_unordered(use))
            tell_act(ACT_GIVES_UP, &(struct act){acting(), .pc = pc, .words = deed, .rival = use});
        drop((struct use **)cell);
    }
}

static void forget_span(uintptr_t place, size_t size, const char *deed, uintptr_t pc)
{
    uintptr_t *cells = shadow_cell_if_any(PLANE_USES, place);

    for (size_t i = 0; cells && i < (place % 4 + size + 3) / 4; i++)
        if (cells[i])
            forget_word(&cells[i], deed, pc);
}

void uses_forget(uintptr_t address, size_t size, const char *deed, uintptr_t pc)
{
    shadow_clear(PLANE_OBJECTS, address, size);
    for (uintptr_t at = address, end = address + size, next; at < end; at = next) {
        uintptr_t place = physical(at);

        next = ROUND_DOWN(at, SHADOW_SPAN) + SHADOW_SPAN;
        if (place)
            forget_span(place, (next < end ? next : end) - at, deed, pc);
    }
}

const struct use *uses_at(uintptr_t place)
{
    struct use **list = list_at(place);

    return list ? *list : NULL;
}
