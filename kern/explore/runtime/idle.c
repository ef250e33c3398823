/* Recognizes loops that only wait.
 *
 * Suppose a thread comes back to the same place with the same frames and registers, and all the
 * other memory that it used on the way has held the same values throughout. Left alone, it would go
 * round for ever, and nobody could tell. So it is not offered again until some of that memory
 * changes, and no schedule is lost.
 *
 * A loop that changes something each time, such as a count of its turns, is not idle. Fairness gets
 * the other threads their turns then (options.c). */
#include <inside.h>
#include <monitor.h>
#include <mutex.h>
#include <object.h>

enum { VISITS = 64, PROBES = 4, LOG_SIZE = 256, LOCKS_MAX = 4, MISSES_MAX = 12, REST = 100 };

/* The last time that the thread used some address from some instruction. */
struct visit {
    uint32_t key;
    uint32_t generation : 30;
    bool is_hashed : 1;
    bool was_idle : 1; /* one round since log_position has changed nothing */
    uint32_t frames[2];
    int log_position;
};

/* What a word held just before the thread used it. */
struct sighting {
    uintptr_t address;    /* as the thread knows it */
    const uint32_t *word; /* where any thread can read it */
    uint32_t value, mask;
    bool is_write, has_changed; /* by that write */
};

struct loop {
    int misses, rest;    /* rounds in a row with other frames; points to let pass, after many */
    uint32_t generation; /* visits of another are forgotten */
    int log_count, last_output, last_lock;
    int settled; /* the writes before this have been looked at since they were made */
    int lock_count;
    bool round_was_too_long;               /* for the log, though the frames were the same */
    const sync_object_t *locks[LOCKS_MAX]; /* that it has taken */
    size_t lock_sizes[LOCKS_MAX];
    int loop_start;        /* the log from here on is one round of the loop, */
    uintptr_t program_end; /* and here the thread's frames end after it */
    struct sighting *log;
    struct visit visits[VISITS];
};

ACTOR_PART(struct loop *, loop_of)

void idle_forget(struct actor *actor)
{
    struct loop *loop = *loop_of(actor);

    if (!loop)
        return;
    loop->generation++;
    *is_logging(actor) = loop->round_was_too_long = false;
    loop->log_count = loop->settled = loop->loop_start = loop->lock_count = 0;
    loop->last_output = loop->last_lock = -1;
}

static struct sighting *entry_at(const struct loop *loop, int position)
{
    return &loop->log[position % LOG_SIZE];
}

static bool differs(const struct sighting *entry)
{
    return (*entry->word & entry->mask) != entry->value;
}

void idle_log(struct actor *actor, uintptr_t address, size_t size, bool writes,
              const uint32_t *value)
{
    struct loop *loop = *loop_of(actor);

    if (size > sizeof(uint32_t) * LOG_SIZE) { /* no round that includes this will fit */
        idle_forget(actor);
        return;
    }
    if (!value)
        idle_end_step(actor);
    for (uintptr_t at = address, end = address + size; at < end; at = ROUND_DOWN(at, 4) + 4) {
        const uint32_t *word = (const uint32_t *)physical(ROUND_DOWN(at, 4));
        uint32_t mask = (end - at < 4 ? (1U << 8 * (end - at)) - 1 : ~0U) << 8 * (at % 4);

        /* The log has only the first word as it was, so a wider write counts as a change. */
        if (word)
            *entry_at(loop, loop->log_count++) =
                (struct sighting){at,   word,   (value && at == address ? *value : *word) & mask,
                                  mask, writes, writes && value && at != address};
    }
}

void idle_end_step(struct actor *actor)
{
    struct loop *loop = *loop_of(actor);

    for (; idle_is_logging(actor) && loop->settled < loop->log_count; loop->settled++) {
        struct sighting *entry = entry_at(loop, loop->settled);

        entry->has_changed |= entry->is_write && differs(entry);
    }
}

void idle_note_output(struct actor *actor)
{
    struct loop *loop = *loop_of(actor);

    if (loop)
        loop->last_output = loop->log_count;
}

void idle_note_lock(struct actor *actor, const sync_object_t *object)
{
    struct loop *loop = *loop_of(actor);

    if (!idle_is_logging(actor))
        return;
    loop->last_lock = loop->log_count;
    if (object->type == &mutex_type || object->type == &monitor_type) {
        loop->locks[loop->lock_count % LOCKS_MAX] = object;
        loop->lock_sizes[loop->lock_count++ % LOCKS_MAX] = object->type->size;
    }
}

/* The frames of calls that have returned mean nothing. */
static bool matters(const struct loop *loop, const struct sighting *entry)
{
    return entry->mask && loop->program_end - entry->address - 1 >= KERNEL_STACK_SIZE / 2;
}

/* A loop may lock and unlock, so long as it is stopped where it holds nothing. */
static bool is_in_a_lock(const struct loop *loop, const struct sighting *entry)
{
    for (int i = 0; i < loop->lock_count && i < LOCKS_MAX; i++)
        if (entry->address - (uintptr_t)loop->locks[i] < loop->lock_sizes[i])
            return true;
    return false;
}

static bool round_changed_nothing(struct loop *loop)
{
    loop->round_was_too_long = loop->log_count - loop->loop_start > LOG_SIZE;
    if (loop->round_was_too_long || (loop->last_lock >= loop->loop_start && current->held))
        return false;
    loop->program_end = frames_program_end();
    for (int i = loop->loop_start; i < loop->log_count; i++) {
        const struct sighting *entry = entry_at(loop, i);

        if (matters(loop, entry) && (entry->has_changed || differs(entry)) &&
            !is_in_a_lock(loop, entry))
            return false;
    }
    for (int i = 0; i < loop->lock_count && i < LOCKS_MAX; i++)
        if (loop->last_lock >= loop->loop_start &&
            loop->locks[i]->holder) /* another thread has it now: the next round will differ */
            return false;
    /* From now on, a change is a change from the present values. */
    for (int i = loop->loop_start; i < loop->log_count; i++)
        entry_at(loop, i)->value = *entry_at(loop, i)->word & entry_at(loop, i)->mask;
    return true;
}

/* The slot that has the key, or else one for it. */
static struct visit *find_visit(struct loop *loop, uint32_t key)
{
    struct visit *visit = NULL;

    for (int probe = 0; probe < PROBES; probe++) {
        visit = &loop->visits[(key + probe) % VISITS];
        if (visit->generation != loop->generation || visit->key == key)
            break;
    }
    return visit;
}

static void begin_round(struct actor *actor, struct visit *visit, uint64_t frames)
{
    struct loop *loop = *loop_of(actor);

    if (!loop->log)
        loop->log = run_alloc_uncleared(LOG_SIZE * sizeof *loop->log);
    *is_logging(actor) = visit->is_hashed = true;
    explore_port.next = explore_port.log; /* a user program's primitives count from now on */
    visit->was_idle = false;
    visit->frames[0] = (uint32_t)frames;
    visit->frames[1] = frames >> 32;
    visit->log_position = loop->log_count;
    *entry_at(loop, loop->log_count++) = (struct sighting){.word = &loop->generation};
}

bool idle_detect(struct actor *actor, uintptr_t pc, uintptr_t address, uintptr_t frame)
{
    if (!*loop_of(actor)) {
        *loop_of(actor) = run_alloc(sizeof(struct loop));
        idle_forget(actor);
    }
    struct loop *loop = *loop_of(actor);

    if (loop->rest > 0) {
        loop->rest--;
        return false;
    }
    uint32_t key = hash32(pc, address);
    struct visit *visit = find_visit(loop, key);

    if (visit->key != key || visit->generation != loop->generation) {
        *visit = (struct visit){.key = key, .generation = loop->generation};
        return false;
    }
    uint64_t frames = live_own_stack_hash(frame) + buffer_hash(actor);

    idle_end_step(actor);
    loop->loop_start = visit->log_position;
    loop->round_was_too_long = false;
    if (visit->is_hashed && visit->frames[0] == (uint32_t)frames &&
        visit->frames[1] == frames >> 32 && round_changed_nothing(loop)) {
        if (visit->was_idle || address == 0 || !rule_holds(RULE_SLOW_IDLE))
            return true;
        visit->was_idle = true;
        return false;
    }
    loop->misses = visit->frames[0] == (uint32_t)frames ? 0 : loop->misses + 1;
    begin_round(actor, visit, frames);
    if (loop->misses >= MISSES_MAX &&
        rule_holds(RULE_FOLLOWED)) { /* it counts, and looking is slow */
        loop->misses = 0;
        loop->rest = REST;
        idle_forget(actor);
    }
    return false;
}

bool idle_wants_short_slice(const struct actor *actor)
{
    return *loop_of(actor) && (*loop_of(actor))->round_was_too_long && !rule_holds(RULE_SLOW_IDLE);
}

bool idle_may_go_on(struct actor *actor)
{
    const struct loop *loop = *loop_of(actor);
    bool may = actor->thread->signal_due;

    buffer_show(actor);
    for (int i = loop ? loop->loop_start : 0; loop && i < loop->log_count && !may; i++)
        may = matters(loop, entry_at(loop, i)) && differs(entry_at(loop, i));
    buffer_hide(actor);
    return may;
}

bool idle_reads(const struct actor *actor, const void *what)
{
    const struct loop *loop = *loop_of(actor);

    for (int i = loop ? loop->loop_start : 0; loop && i < loop->log_count; i++)
        if (entry_at(loop, i)->word == what)
            return true;
    return false;
}

bool idle_is_waiting(const struct actor *actor)
{
    const struct loop *loop = *loop_of(actor);

    for (int i = loop ? loop->loop_start : 0; loop && i < loop->log_count; i++)
        if (matters(loop, entry_at(loop, i)) && !is_in_a_lock(loop, entry_at(loop, i)))
            return loop->last_output <= loop->loop_start && frames_may_leave_loop(actor);
    return false;
}
