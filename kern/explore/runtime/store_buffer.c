/* Store buffers, as on x86: a thread's stores reach memory in order, but it may be a while. Until
 * then only that thread sees them.
 *
 * While a thread runs, memory is made to look as it does to that thread, and afterwards it is put
 * back. So the instructions that store and load are the program's own, whatever they are. */
#include <inside.h>
#include <string.h>

enum { STORES_MAX = 32, STORE_SIZE_MAX = 16 };

struct store {
    uintptr_t place, address, pc; /* the first is exact, and not of a whole word */
    size_t size;
    int step;
    uint32_t other[STORE_SIZE_MAX / 4]; /* its value; or while that is in memory, what it hides */
    struct vector published;
};

/* GDB's `buffers` reads this. */
struct store_buffer {
    int first, count;
    int last_flush;
    bool is_shown;
    bool is_unfenced;     /* it has had a store since the thread last waited for it */
    bool call_had_stores; /* it was so when the thread's latest system call began */
    bool was_hurried;     /* since its last true fence, it was emptied where Linux has none */
    struct store stores[STORES_MAX];
};

static struct store *store_at(const struct actor *actor, int age)
{
    return &actor->buffer->stores[(actor->buffer->first + age) % STORES_MAX];
}

int buffer_count(const struct actor *actor)
{
    return actor->buffer ? actor->buffer->count : 0;
}

int buffer_oldest_step(const struct actor *actor)
{
    return store_at(actor, 0)->step;
}

int buffer_last_flush(const struct actor *actor)
{
    return actor->buffer ? actor->buffer->last_flush : -1;
}

static void swap(struct store *store)
{
    uint8_t *memory = (uint8_t *)store->place, *other = (uint8_t *)store->other;

    for (size_t i = 0; i < store->size; i++) {
        uint8_t byte = memory[i];

        memory[i] = other[i];
        other[i] = byte;
    }
}

void buffer_show(struct actor *actor)
{
    if (!actor->buffer || actor->buffer->is_shown)
        return;
    actor->buffer->is_shown = true;
    for (int age = 0; age < actor->buffer->count; age++)
        swap(store_at(actor, age));
}

void buffer_hide(struct actor *actor)
{
    if (!actor->buffer || !actor->buffer->is_shown)
        return;
    actor->buffer->is_shown = false;
    for (int age = actor->buffer->count - 1; age >= 0; age--)
        swap(store_at(actor, age));
}

static __attribute__((noinline)) void tell_of(enum act_kind kind, struct actor *actor,
                                              const struct store *store)
{
    tell_act(kind, &(struct act){actor, .value = store->place, .address = store->address,
                                 .size = store->size, .pc = store->pc});
}

/* The oldest store, whose value is in memory, becomes everyone's. */
static void retire(struct actor *actor)
{
    struct store_buffer *buffer = actor->buffer;
    const struct store *store = store_at(actor, 0);

    tell_of(ACT_RETIRES, actor, store);
    for (uintptr_t at = store->place, end = at + store->size; at < end;
         at = ROUND_DOWN(at, 4) + 4) {
        step_uses_place(ROUND_DOWN(at, 4) | PLACE_CHANGED);
        order_publish(actor, &store->published, at, end - at, false);
    }
    buffer->first = (buffer->first + 1) % STORES_MAX;
    buffer->count--;
    run.stores_are_late &= --run.stores_waiting > 0;
}

void buffer_flush(struct actor *actor)
{
    struct store *store = store_at(actor, 0);

    run.step.site = store->pc + actor->buffer->first;
    tell_of(ACT_FLUSH, actor, store);
    swap(store);
    retire(actor);
    actor->buffer->last_flush = run.steps - 1;
    actor->version = run.path;
}

void buffer_drain(struct actor *actor)
{
    while (buffer_count(actor) > 0 && actor->buffer->is_shown)
        retire(actor);
    if (actor->buffer)
        actor->buffer->is_unfenced = actor->buffer->count > 0;
}

bool buffer_is_unfenced(const struct actor *actor)
{
    return actor->buffer && actor->buffer->is_unfenced;
}

void buffer_wait(struct actor *actor, uintptr_t pc)
{
    if (buffer_is_unfenced(actor)) {
        turn_of(actor)->needs_fence = true;
        arrive(actor, false, pc, 0);
    }
}

void buffer_call_begins(struct actor *actor, uintptr_t pc)
{
    if (actor->buffer)
        actor->buffer->call_had_stores = actor->buffer->is_unfenced;
    buffer_wait(actor, pc);
}

void buffer_note_fence(struct actor *actor, bool is_true)
{
    struct store_buffer *buffer = actor->buffer;

    if (buffer)
        buffer->was_hurried = !is_true && (buffer->was_hurried || buffer->call_had_stores);
}

void buffer_note_load(const struct actor *actor)
{
    if (actor->buffer && actor->buffer->was_hurried)
        caveat("a call that need be no fence on Linux, such as pthread_spin_unlock or a "
               "try that fails, was taken for one between a store and a load");
}

bool buffer_overlaps(const struct actor *actor, uintptr_t address, size_t size)
{
    for (int age = 0; age < buffer_count(actor); age++)
        if (store_at(actor, age)->address - address < size)
            return true;
    return false;
}

void buffer_store(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc)
{
    if (!actor->buffer) {
        actor->buffer = run_alloc(sizeof *actor->buffer);
        actor->buffer->last_flush = -1;
        actor->buffer->is_shown = true;
    }
    if (actor->buffer->count == STORES_MAX) {
        caveat("no more than 32 of a thread's stores were kept waiting in its buffer");
        retire(actor);
    }
    struct store *store = store_at(actor, actor->buffer->count++);

    run.stores_waiting++;
    actor->buffer->is_unfenced = true;
    store->place = physical(address);
    store->address = address;
    store->pc = pc;
    store->size = size;
    store->step = run.steps - 1;
    memcpy(store->other, (void *)address, size);
    order_store(actor, kind, &store->published);
    run.step.is_visible = true; /* it may reach memory before the thread's next access */
}

uint64_t buffer_hash(const struct actor *actor)
{
    uint64_t hash = buffer_is_unfenced(actor) + 2 * (actor->buffer && actor->buffer->was_hurried);

    for (int age = 0; age < buffer_count(actor); age++) {
        const struct store *store = store_at(actor, age);

        hash = hash64(hash, (uint64_t)store->size << 32 | store->address);
        for (size_t i = 0; i < store->size && !actor->buffer->is_shown; i++)
            hash = hash64(hash, ((const uint8_t *)store->other)[i]);
    }
    return hash;
}
