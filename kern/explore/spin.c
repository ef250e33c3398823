/* Recognizes spin loops.
 *
 * Suppose a thread comes back to the same place with the same local variables, and all the memory
 * that it used on the way has held the same values throughout. Left alone, it would go round for
 * ever, and nobody could tell. So it is not offered again until some of that memory changes, and no
 * schedule is lost. Programs are compiled at -O0 for this: all their variables are on the stack.
 *
 * A loop that changes something each time, such as a count of its spins, is not recognized.
 * Fairness gets the other threads their turns then (choice.c). */
#include <explore.h>
#include <monitor.h>
#include <mutex.h>
#include <object.h>
#include <space.h>

enum { VISITS = 64, PROBES = 4, LOG_SIZE = 256, LOCKS_MAX = 4 };

/* The last time that the thread used some address from some instruction. */
struct visit {
    uint32_t key, generation;
    bool is_hashed;
    bool was_idle; /* one round since log_position has changed nothing */
    uint32_t frames;
    int log_position;
};

/* What a word held; or, with no word, the stack and the innermost frame at a visit. */
struct sighting {
    uintptr_t address;    /* as the thread knows it */
    const uint32_t *word; /* where any thread can read it */
    uint32_t value, mask;
};

struct watch {
    uint32_t generation; /* visits of another are forgotten */
    int log_count, last_output, last_lock;
    uintptr_t written_at; /* a write whose result is not in the log yet */
    size_t written_size;
    int lock_count;
    const sync_object_t *locks[LOCKS_MAX]; /* that it has taken */
    size_t lock_sizes[LOCKS_MAX];
    int loop_start;       /* the log from here on is one round of the loop, */
    struct frames frames; /* and these are the thread's frames at its end */
    struct visit visits[VISITS];
    struct sighting log[LOG_SIZE];
};

static LASTING struct watch *watches;

void spin_reserve(void)
{
    explore_reserve(&watches, ACTORS_MAX * sizeof *watches);
}

void spin_forget(struct actor *actor)
{
    struct watch *watch = &watches[actor->index];

    watch->generation++;
    actor->is_watched = false;
    watch->log_count = watch->loop_start = watch->lock_count = 0;
    watch->last_output = watch->last_lock = -1;
    watch->written_size = 0;
}

void spin_for_ever(struct actor *actor)
{
    spin_forget(actor);
    actor->spinning = true;
}

static struct sighting *entry_at(struct watch *watch, int position)
{
    return &watch->log[position % LOG_SIZE];
}

static void log_values(struct watch *watch, uintptr_t address, size_t size)
{
    if (size > sizeof(uint32_t) * LOG_SIZE) { /* no round that includes this will fit */
        watch->log_count += LOG_SIZE + 1;
        return;
    }
    for (uintptr_t at = address, end = address + size; at < end; at = ROUND_DOWN(at, 4) + 4) {
        const uint32_t *word = space_locate(current->space, ROUND_DOWN(at, 4));
        uint32_t mask = (end - at < 4 ? (1U << 8 * (end - at)) - 1 : ~0U) << 8 * (at % 4);

        if (word)
            *entry_at(watch, watch->log_count++) = (struct sighting){at, word, *word & mask, mask};
    }
}

static void log_last_write(struct watch *watch)
{
    if (watch->written_size > 0)
        log_values(watch, watch->written_at, watch->written_size);
    watch->written_size = 0;
}

void spin_log(struct actor *actor, uintptr_t address, size_t size, bool writes)
{
    struct watch *watch = &watches[actor->index];

    log_last_write(watch);
    log_values(watch, address, size);
    watch->written_at = address;
    watch->written_size = writes ? size : 0;
}

void spin_end_step(struct actor *actor)
{
    if (actor == acting())
        log_last_write(&watches[actor->index]);
}

void spin_note_output(struct actor *actor)
{
    watches[actor->index].last_output = watches[actor->index].log_count;
}

void spin_note_lock(struct actor *actor, const sync_object_t *object)
{
    struct watch *watch = &watches[actor->index];

    watch->last_lock = watch->log_count;
    if (actor->is_watched && (object->type == &mutex_type || object->type == &monitor_type)) {
        watch->locks[watch->lock_count % LOCKS_MAX] = object;
        watch->lock_sizes[watch->lock_count++ % LOCKS_MAX] = object->type->size;
    }
}

/* The frames of calls that have returned mean nothing. */
static bool matters(const struct watch *watch, const struct sighting *entry)
{
    return entry->word && watch->frames.stack - entry->address - 1 >= KERNEL_STACK_SIZE / 2;
}

static bool has_changed(const struct sighting *entry)
{
    return (*entry->word & entry->mask) != entry->value;
}

/* A loop may lock and unlock, so long as it is stopped where it holds nothing. */
static bool is_in_a_lock(const struct watch *watch, const struct sighting *entry)
{
    for (int i = 0; i < watch->lock_count && i < LOCKS_MAX; i++)
        if (entry->address - (uintptr_t)watch->locks[i] < watch->lock_sizes[i])
            return true;
    return false;
}

static bool round_changed_nothing(struct watch *watch)
{
    if (watch->log_count - watch->loop_start > LOG_SIZE ||
        (watch->last_lock >= watch->loop_start && current->held))
        return false;
    for (int i = watch->loop_start; i < watch->log_count; i++) {
        const struct sighting *entry = entry_at(watch, i);

        /* On a kernel stack only the loop's outermost function counts. The frames of those that
         * it calls hold leftovers of the explorer's own, which differ from search to replay. */
        if (!entry->word && !current->space && entry->address > watch->frames.stack &&
            entry->value != watch->frames.innermost)
            return false;
        if (matters(watch, entry) && has_changed(entry) && !is_in_a_lock(watch, entry))
            return false;
    }
    for (int i = 0; i < watch->lock_count && i < LOCKS_MAX; i++)
        if (watch->last_lock >= watch->loop_start &&
            watch->locks[i]->holder) /* another thread has it now: the next round will differ */
            return false;
    /* From now on, a change is a change from the present values. */
    for (int i = watch->loop_start; i < watch->log_count; i++)
        if (entry_at(watch, i)->word)
            entry_at(watch, i)->value = *entry_at(watch, i)->word & entry_at(watch, i)->mask;
    return true;
}

/* The slot that has the key, or else one for it. */
static struct visit *find_visit(struct watch *watch, uint32_t key)
{
    struct visit *visit = NULL;

    for (int probe = 0; probe < PROBES; probe++) {
        visit = &watch->visits[(key + probe) % VISITS];
        if (visit->generation != watch->generation || visit->key == key)
            break;
    }
    return visit;
}

bool spin_detect(struct actor *actor, uintptr_t pc, uintptr_t address)
{
    struct watch *watch = &watches[actor->index];
    uint32_t key = hash32(pc, address);
    struct visit *visit = find_visit(watch, key);

    if (visit->key != key || visit->generation != watch->generation) {
        *visit = (struct visit){.key = key, .generation = watch->generation};
        return false;
    }
    watch->frames = frames_survey(true);
    log_last_write(watch);
    watch->loop_start = visit->log_position;
    if (visit->is_hashed && visit->frames == watch->frames.hash && round_changed_nothing(watch)) {
        /* In the middle of an expression or a library call, some values are in registers, which
         * are not hashed. They may have been stale when the round began; a second one shows it. */
        if (visit->was_idle || address == 0)
            return true;
        visit->was_idle = true;
        return false;
    }
    visit->was_idle = false;
    actor->is_watched = visit->is_hashed = true;
    visit->frames = watch->frames.hash;
    visit->log_position = watch->log_count;
    *entry_at(watch, watch->log_count++) =
        (struct sighting){.address = watch->frames.stack, .value = watch->frames.innermost};
    return false;
}

bool spin_may_go_on(struct actor *actor)
{
    struct watch *watch = &watches[actor->index];

    for (int i = watch->loop_start; i < watch->log_count; i++)
        if (matters(watch, entry_at(watch, i)) && has_changed(entry_at(watch, i)))
            return true;
    return false;
}

bool spin_watches(struct actor *actor, const void *what)
{
    struct watch *watch = &watches[actor->index];

    for (int i = watch->loop_start; i < watch->log_count; i++)
        if (entry_at(watch, i)->word == what)
            return true;
    return false;
}

bool spin_is_waiting(struct actor *actor)
{
    struct watch *watch = &watches[actor->index];

    for (int i = watch->loop_start; i < watch->log_count; i++)
        if (matters(watch, entry_at(watch, i)) && !is_in_a_lock(watch, entry_at(watch, i)))
            return watch->last_output <= watch->loop_start;
    return false;
}
