/* Happens-before, kept as vector clocks. Each actor has one, and so has each lock and atomic
 * variable. A release copies the actor's knowledge into the lock, and an acquire copies it out.
 *
 * Atomic operations follow C11. A relaxed store publishes only what came before its thread's latest
 * release fence, and what a relaxed load brings counts only from the next acquire fence. What
 * a thread has published in a variable lasts through its own later stores, and through anybody's
 * updates: that is a release sequence. A store by another thread ends it. */
#include <inside.h>

struct sequence {
    struct sequence *next;
    const struct actor *head;
    struct vector vector;
};

/* What is known of a lock or an atomic variable. */
struct place {
    struct vector vector;
    struct sequence *sequences; /* of releases, which together make up the vector */
    bool is_for_assembly;       /* a locked instruction has used it */
    struct place *bytes;        /* four, once an atomic operation has used only some of them */
};

struct fences {
    struct vector before; /* for its relaxed stores */
    struct vector after;  /* from its relaxed loads */
};
ACTOR_PART(struct fences, fences_of)

static struct place *place_at(uintptr_t place)
{
    return shadow_record(PLANE_ORDER, place, sizeof(struct place));
}

void order_note_assembly(uintptr_t place)
{
    place_at(place)->is_for_assembly = true;
}

bool order_is_for_assembly(uintptr_t place)
{
    return place_at(place)->is_for_assembly;
}

static void lengthen(struct vector *vector, int length)
{
    if (vector->capacity < length) {
        uint32_t *entries =
            run_alloc((vector->capacity = length + length / 2 + 2) * sizeof *entries);

        for (int i = 0; i < vector->length; i++)
            entries[i] = vector->entries[i];
        vector->entries = entries;
    }
    while (vector->length < length)
        vector->entries[vector->length++] = 0;
}

static void join(struct vector *into, const struct vector *from)
{
    if (into->length < from->length)
        lengthen(into, from->length);
    for (int i = 0; i < from->length; i++)
        if (from->entries[i] > into->entries[i])
            into->entries[i] = from->entries[i];
}

void order_add_actor(struct actor *actor)
{
    lengthen(&actor->knows, actor->index + 1);
    actor->knows.entries[actor->index] = 1;
}

/* What a step did before its first release stays on record for that step: see state/contents.c. */
static void release_into(struct actor *actor, struct vector *vector)
{
    join(vector, &actor->knows);
    actor->knows.entries[actor->index]++;
    if (actor == run.step.actor && !run.step.has_released) {
        run.step.has_released = true;
        uses_release(actor, false);
    }
}

void order_acquire(struct actor *actor, uintptr_t place)
{
    join(&actor->knows, &place_at(place)->vector);
}

void order_release(struct actor *actor, uintptr_t place)
{
    release_into(actor, &place_at(place)->vector);
}

void order_hand_over(struct actor *from, struct actor *to)
{
    release_into(from, &to->knows);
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
    struct place *word = place_at(ROUND_DOWN(address, 4));
    size_t first = address % 4, count = first + size < 4 ? size : 4 - first;

    if (!word->bytes && count < 4) {
        word->bytes = run_alloc(4 * sizeof *word);
        for (int i = 0; i < 4; i++) {
            for (const struct sequence *each = word->sequences; each; each = each->next)
                join(&sequence_of(&word->bytes[i], each->head)->vector, &each->vector);
            join(&word->bytes[i].vector, &word->vector);
        }
    }
    *end = word->bytes ? word->bytes + first + count : word + 1;
    return word->bytes ? word->bytes + first : word;
}

void order_load(struct actor *actor, uint32_t kind, uintptr_t place, size_t size)
{
    for (struct place *end, *part = parts_of(place, size, &end); part < end; part++)
        join(kind & ACCESS_ACQUIRE ? &actor->knows : &fences_of(actor)->after, &part->vector);
}

void order_store(struct actor *actor, uint32_t kind, struct vector *published)
{
    published->length = 0;
    if (kind & ACCESS_RELEASE)
        release_into(actor, published);
    else
        join(published, &fences_of(actor)->before);
}

void order_publish(const struct actor *actor, const struct vector *published, uintptr_t place,
                   size_t size, bool is_update)
{
    for (struct place *end, *part = parts_of(place, size, &end); part < end; part++) {
        struct sequence *own = sequence_of(part, actor);

        if (!is_update) {
            part->vector.length = 0;
            for (struct sequence *each = part->sequences; each; each = each->next)
                each->vector.length *= each == own;
        }
        join(&own->vector, published);
        join(&part->vector, &own->vector);
    }
}

void order_fence(struct actor *actor, uint32_t kind)
{
    if (kind & ACCESS_ACQUIRE)
        join(&actor->knows, &fences_of(actor)->after);
    if (kind & ACCESS_RELEASE)
        release_into(actor, &fences_of(actor)->before);
}
