#include <format.h>
#include <kmalloc.h>
#include <object.h>
#include <string.h>

void sync_object_init(sync_object_t *object, const struct sync_type *type)
{
    explore_object_made(object, type);
    *object = (sync_object_t){.self = object, .type = type};
}

void name_copy(char *name, const char *text, size_t size)
{
    snprintf(name, size, "%s", text);
    size_t length = strlen(name), last = length - 1;

    if (length == 0)
        return;
    while (last > 0 && (name[last] & 0xc0) == 0x80) /* in UTF-8, these go on with a character */
        last--;
    uint8_t first = name[last];

    if (first >= 0xc0 && length - last < 2U + (first >= 0xe0) + (first >= 0xf0))
        memset(name + last, 0, length - last);
}

int sync_set_name(void *object, const char *name)
{
    name_copy(((sync_object_t *)object)->name, name, NAME_SIZE);
    return 0;
}

int sync_forgive(void *object)
{
    ((sync_object_t *)object)->forgiving = true;
    return 0;
}

int sync_check_unused(sync_object_t *object)
{
    if (object->whole)
        return sync_misuse(object, -E_INVAL, "destroyed a piece of a monitor");
    if (object->type->in_use && object->type->in_use(object))
        return sync_misuse(object, -E_BUSY, "destroyed an object that is in use");
    return 0;
}

static void release(sync_object_t *object)
{
    observe(EVENT_DESTROY, object, NULL);
    if (object->type->release)
        object->type->release(object);
    object->type = NULL;
}

int sync_destroy(void *memory)
{
    sync_object_t *object = memory;

    if (!object->type)
        return sync_misuse(object, -E_INVAL, "destroyed an object that does not exist");
    int result = sync_check_unused(object);
    if (result == 0)
        release(object);
    return result;
}

void sync_put(sync_object_t *object)
{
    if (__atomic_sub_fetch(&object->references, 1, __ATOMIC_ACQ_REL) == 0) {
        release(object);
        kfree(object);
    }
}

void sync_hold(sync_object_t *object)
{
    struct thread *self = current;

    object->holder = self;
    object->next_held = self->held;
    /* Also keeps the stores in order: a report may walk the list of a thread preempted here. */
    __atomic_add_fetch(&object->references, 1, __ATOMIC_ACQ_REL);
    self->held = object;
    observe(EVENT_ACQUIRE, object, NULL);
}

void sync_let_go(sync_object_t *object)
{
    sync_object_t **link = &object->holder->held;

    observe(EVENT_RELEASE, object, NULL);
    while (*link != object)
        link = &(*link)->next_held;
    *link = object->next_held;
    object->holder = NULL;
    __atomic_sub_fetch(&object->references, 1, __ATOMIC_ACQ_REL);
}

void sync_abandon_all(void)
{
    sync_object_t *object;

    while ((object = current->held)) {
        bool counted = object->user_address != 0;

        if (counted) /* keep it alive, though its last handle may be closed meanwhile */
            __atomic_add_fetch(&object->references, 1, __ATOMIC_RELAXED);
        sync_let_go(object);
        if (object->type->abandon)
            object->type->abandon(object);
        if (counted)
            sync_put(object);
    }
}

int sync_misuse(void *memory, int error, const char *deed)
{
    sync_object_t *object = memory;
    bool forgiven = object->forgiving || (object->whole && object->whole->forgiving);

    /* Programs often ignore error codes, so the explorer treats a user's misuse as a failure. */
    if (forgiven || (current->space && !exploring()))
        return error;
    sync_rule_broken(object, deed);
}
