/* The race detector. Two accesses race if they are by different threads, to the same byte, at least
 * one writes, at least one is not atomic, and neither happens before the other.
 *
 * Each word has a list of the accesses that a later one could still race with. */
#include <process.h>
#include <report.h>
#include <stdio.h>
#include <string.h>
#include <table.h>

enum { WORDS_MAX = 1 << 16, RECORDS_MAX = 1 << 17 };

struct record {
    struct record *next;
    uintptr_t pc;
    uint32_t time; /* on its actor's own clock */
    int step;
    int pid; /* of the process, for a user address; otherwise 0 */
    uint8_t actor, bytes, kind;
};

struct word {
    uintptr_t address;
    struct record *records;
};

static LASTING struct table numbers;
static LASTING struct word *words;
static LASTING struct record *pool, *spare;
static LASTING int pool_used;

void races_reserve(void)
{
    table_reserve(&numbers, WORDS_MAX, "256 KB of variables");
    explore_reserve(&words, WORDS_MAX * sizeof *words);
    explore_reserve(&pool, RECORDS_MAX * sizeof *pool);
}

void races_begin_run(void)
{
    table_empty(&numbers);
    pool_used = 0;
    spare = NULL;
}

static struct record *new_record(void)
{
    struct record *record = spare;

    if (record)
        spare = record->next;
    else if (pool_used < RECORDS_MAX)
        record = &pool[pool_used++];
    else
        run_stop_at_limit("the memory for finding races");
    return record;
}

static void drop(struct record **link)
{
    struct record *record = *link;

    *link = record->next;
    record->next = spare;
    spare = record;
}

static void print_access(const struct record *access, int name_width)
{
    cprintf("  %-*s  %s it", name_width, actor_name(&run.actors[access->actor]),
            access->kind & ACCESS_WRITE ? "writes" : "reads");
    report_site(current->process, access->pc);
    cprintf("\n");
}

static NORETURN void found_race(const struct record *first, const struct record *second,
                                uintptr_t address, size_t size)
{
    if (search.races_allowed) {
        site_set_racy(first->pc);
        site_set_racy(second->pc);
        run_stop(STOP_RESTART);
    }
    if (search.narrates) {
        if (!(first->kind & ACCESS_ATOMIC))
            narrate_access(first->step, first->kind, address, size, first->pc);
        if (!(second->kind & ACCESS_ATOMIC))
            narrate_access(second->step, second->kind, address, size, second->pc);
    }
    size_t first_width = strlen(actor_name(&run.actors[first->actor]));
    int width = (int)(first_width > strlen(current->name) ? first_width : strlen(current->name));
    report_begin(FAILURE_RACE);
    cprintf("race: two threads use ");
    report_variable(current->process, address, size);
    cprintf(" with nothing to put them in order\n");
    print_access(first, width);
    print_access(second, width);
    report_end_and_halt();
}

static bool conflict(const struct record *a, const struct record *b)
{
    return (a->bytes & b->bytes) && ((a->kind | b->kind) & ACCESS_WRITE) &&
           !(a->kind & b->kind & ACCESS_ATOMIC);
}

/* Whether anything that would race with `old` would race with `new` too, which comes after it. */
static bool covers(const struct record *new, const struct record *old)
{
    return !(old->bytes & ~new->bytes) && !(old->kind & ~new->kind &ACCESS_WRITE) &&
           !(new->kind & ~old->kind &ACCESS_ATOMIC);
}

/* Adds the access to the word's list. Returns an earlier one that it races with, or NULL. */
static const struct record *add(struct word *word, const struct record *access,
                                const uint32_t *clock)
{
    struct record *latest = word->records;

    /* The commonest case: the thread does again what was done last. That raced with nothing. */
    if (latest && latest->actor == access->actor && latest->kind == access->kind &&
        latest->bytes == access->bytes) {
        latest->pc = access->pc;
        latest->time = access->time;
        latest->step = access->step;
        return NULL;
    }
    for (struct record **link = &word->records, *old; (old = *link);) {
        bool is_before = old->time <= clock[old->actor];

        if (old->pid == access->pid && !is_before && conflict(old, access))
            return old;
        if (old->pid == access->pid && is_before && covers(access, old))
            drop(link);
        else
            link = &old->next;
    }
    struct record *record = new_record();
    *record = *access;
    record->next = word->records;
    word->records = record;
    return NULL;
}

static int owner_of(uintptr_t address)
{
    return address >= USER_START ? current->process->pid : 0;
}

void races_check(enum access kind, uintptr_t address, size_t size, uintptr_t pc)
{
    const struct actor *actor = acting();
    const uint32_t *clock = order_clock(actor);
    struct record access = {.pc = pc,
                            .time = clock[actor->index],
                            .step = run.steps,
                            .pid = owner_of(address),
                            .actor = actor->index,
                            .kind = kind};

    if (search.narrates && search.races_allowed)
        return; /* the token says which accesses are scheduling points */
    for (uintptr_t at = address, end = address + size; at < end; at = ROUND_DOWN(at, 4) + 4) {
        bool is_new;
        struct word *word = &words[table_add(&numbers, ROUND_DOWN(at, 4), &is_new)];

        if (is_new)
            *word = (struct word){.address = ROUND_DOWN(at, 4)};
        access.bytes = (end - at < 4 ? (1 << (end - at)) - 1 : 0xf) << at % 4 & 0xf;
        const struct record *rival = add(word, &access, clock);
        if (rival)
            found_race(rival, &access, size <= 8 ? address : at, size <= 8 ? size : 0);
    }
}

static void forget(struct word *word)
{
    for (struct record **link = &word->records; *link;) {
        if ((*link)->pid == owner_of(word->address))
            drop(link);
        else
            link = &(*link)->next;
    }
}

/* Goes through the range or through the table, whichever is shorter. */
void races_forget(uintptr_t address, size_t size)
{
    if (size / 4 > (size_t)numbers.count) {
        for (int number = 0; number < numbers.count; number++)
            if (words[number].address - address < size)
                forget(&words[number]);
        return;
    }
    for (uintptr_t at = ROUND_DOWN(address, 4); at < address + size; at += 4) {
        int number = table_find(&numbers, at);

        if (number >= 0)
            forget(&words[number]);
    }
}
