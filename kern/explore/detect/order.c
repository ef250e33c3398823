/* Happens-before, kept as vector clocks. Each actor has one, and so has each lock and atomic
 * variable. A release copies the actor's knowledge into the lock, and an acquire copies it out.
 *
 * Atomic operations follow C11. A relaxed store publishes only what came before its thread's latest
 * release fence, and what a relaxed load brings counts only from the next acquire fence. What
 * a thread has published in a variable lasts through its own later stores, and through anybody's
 * updates: that is a release sequence. A store by another thread ends it. */
#include <detect.h>

struct sequence {
    struct sequence *next;
    const struct actor *head;
    struct clock clock;
};

static void lengthen(struct clock *clock, int length)
{
    if (clock->capacity < length) {
        uint32_t *entries =
            run_alloc((clock->capacity = length + length / 2 + 2) * sizeof *entries);

        for (int i = 0; i < clock->length; i++)
            entries[i] = clock->entries[i];
        clock->entries = entries;
    }
    while (clock->length < length)
        clock->entries[clock->length++] = 0;
}

static void join(struct clock *into, const struct clock *from)
{
    if (into->length < from->length)
        lengthen(into, from->length);
    for (int i = 0; i < from->length; i++)
        if (from->entries[i] > into->entries[i])
            into->entries[i] = from->entries[i];
}

void order_add_actor(struct actor *actor)
{
    lengthen(&actor->clock, actor->index + 1);
    actor->clock.entries[actor->index] = 1;
}

/* What a step did before its first release stays on record for that step: see state.c. */
static void release_into(struct actor *actor, struct clock *clock)
{
    join(clock, &actor->clock);
    actor->clock.entries[actor->index]++;
    if (actor == run.step.actor && !run.step.has_released) {
        run.step.has_released = true;
        actor->unreleased = run.step.accesses;
    }
}

void order_acquire(struct actor *actor, uintptr_t place)
{
    join(&actor->clock, &shadow_place(place)->clock);
}

void order_release(struct actor *actor, uintptr_t place)
{
    release_into(actor, &shadow_place(place)->clock);
}

void order_hand_over(struct actor *from, struct actor *to)
{
    release_into(from, &to->clock);
}

static struct sequence *sequence_of(struct place *place, const struct actor *head)
{
    struct sequence **link = &place->sequences;

    while (*link && (*link)->head != head)
        link = &(*link)->next;
    if (!*link) {
        *link = run_alloc(sizeof **link);
        (*link)->head = head;
    }
    return *link;
}

/* The records for the bytes that lie in one word. It has a single one until a part of it is used.
 */
static struct place *parts_of(uintptr_t address, size_t size, struct place **end)
{
    struct place *word = shadow_place(ROUND_DOWN(address, 4));
    size_t first = address % 4, count = first + size < 4 ? size : 4 - first;

    if (!word->bytes && count < 4) {
        word->bytes = run_alloc(4 * sizeof *word);
        for (int i = 0; i < 4; i++) {
            for (const struct sequence *each = word->sequences; each; each = each->next)
                join(&sequence_of(&word->bytes[i], each->head)->clock, &each->clock);
            join(&word->bytes[i].clock, &word->clock);
        }
    }
    *end = word->bytes ? word->bytes + first + count : word + 1;
    return word->bytes ? word->bytes + first : word;
}

void order_load(struct actor *actor, uint32_t kind, uintptr_t place, size_t size)
{
    for (struct place *end, *part = parts_of(place, size, &end); part < end; part++)
        join(kind & ACCESS_ACQUIRE ? &actor->clock : &actor->after_fence, &part->clock);
}

void order_store(struct actor *actor, uint32_t kind, struct clock *published)
{
    published->length = 0;
    if (kind & ACCESS_RELEASE)
        release_into(actor, published);
    else
        join(published, &actor->before_fence);
}

void order_publish(const struct actor *actor, const struct clock *published, uintptr_t place,
                   size_t size, bool is_update)
{
    for (struct place *end, *part = parts_of(place, size, &end); part < end; part++) {
        struct sequence *own = sequence_of(part, actor);

        if (!is_update) {
            part->clock.length = 0;
            for (struct sequence *each = part->sequences; each; each = each->next)
                each->clock.length *= each == own;
        }
        join(&own->clock, published);
        join(&part->clock, &own->clock);
    }
}

void order_fence(struct actor *actor, uint32_t kind)
{
    if (kind & ACCESS_ACQUIRE)
        join(&actor->clock, &actor->after_fence);
    if (kind & ACCESS_RELEASE)
        release_into(actor, &actor->before_fence);
}
