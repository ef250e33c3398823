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

    for (uintptr_t at = address, end = address + size; at < end; at = ROUND_DOWN(at, 4) + 4) {
        bool is_new;
        struct word *word = &words[table_add(&numbers, ROUND_DOWN(at, 4), &is_new)];

        if (is_new)
            *word = (struct word){.address = ROUND_DOWN(at, 4)};
        if (!word->records)
            freed_check(kind, at, pc);
        access.bytes = (end - at < 4 ? (1 << (end - at)) - 1 : 0xf) << at % 4 & 0xf;
        const struct record *rival = add(word, &access, clock);
        /* In a replay, the token has said which accesses are scheduling points. */
        if (rival && !(search.narrates && search.races_allowed))
            found_race(rival, &access, size <= 8 ? address : at, size <= 8 ? size : 0);
    }
}

static NORETURN void found_early_free(const struct record *use, uintptr_t pc)
{
    report_begin(FAILURE_FAULT);
    cprintf("fault: %s frees memory", current->name);
    report_site(current->process, pc);
    cprintf(" that another thread may still be using: nothing puts them in order\n");
    print_access(use, 0);
    report_end_and_halt();
}

/* `freed_at` is the call of free, or 0 if the system is taking the memory back. */
static void forget_word(struct word *word, uintptr_t freed_at)
{
    for (struct record **link = &word->records, *record; (record = *link);) {
        if (record->pid != owner_of(word->address))
            link = &record->next;
        else if (freed_at && record->time > order_clock(acting())[record->actor])
            found_early_free(record, freed_at);
        else
            drop(link);
    }
}

/* Goes through the range or through the table, whichever is shorter. */
static void forget(uintptr_t address, size_t size, uintptr_t freed_at)
{
    if (size / 4 > (size_t)numbers.count) {
        for (int number = 0; number < numbers.count; number++)
            if (words[number].address - address < size)
                forget_word(&words[number], freed_at);
        return;
    }
    for (uintptr_t at = ROUND_DOWN(address, 4); at < address + size; at += 4) {
        int number = table_find(&numbers, at);

        if (number >= 0)
            forget_word(&words[number], freed_at);
    }
}

void races_forget(uintptr_t address, size_t size)
{
    forget(address, size, 0);
    freed_forget(address, size);
}

void races_free(uintptr_t address, size_t size, uintptr_t pc)
{
    forget(address, size, pc);
    freed_add(address, size, pc);
}
