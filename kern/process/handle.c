#include <handle.h>
#include <kmalloc.h>
#include <mutex.h>
#include <object.h>
#include <process.h>
#include <rwlock.h>
#include <spinlock.h>
#include <string.h>

enum { FIRST_CAPACITY = 16 };

static void count_handle(sync_object_t *object)
{
    __atomic_add_fetch(&object->handles, 1, __ATOMIC_RELAXED);
    __atomic_add_fetch(&object->references, 1, __ATOMIC_RELAXED);
}

static void drop_handle(sync_object_t *object)
{
    __atomic_sub_fetch(&object->handles, 1, __ATOMIC_RELAXED);
    sync_put(object);
}

static int grow(struct handle_table *table)
{
    int capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY;

    if (capacity > HANDLES_MAX)
        return -E_LIMIT;
    struct handle_slot *slots = kzalloc(capacity * sizeof *slots);
    if (!slots)
        return -E_NO_MEM;
    if (table->slots)
        memcpy(slots, table->slots, table->capacity * sizeof *slots);
    kfree(table->slots);
    table->slots = slots;
    table->capacity = capacity;
    return 0;
}

int handle_open(struct handle_table *table, sync_object_t *object)
{
    core_lock(&table->lock);
    int index = table->lowest_free;
    while (index < table->capacity && table->slots[index].object)
        index++;
    table->lowest_free = index;
    int result = index < table->capacity ? 0 : grow(table);
    if (result == 0) {
        table->generation = table->generation % HANDLE_GENERATIONS + 1;
        result = table->generation * HANDLES_MAX + index;
        table->slots[index] = (struct handle_slot){.handle = result, .object = object};
        count_handle(object);
    }
    core_unlock(&table->lock);
    return result;
}

static struct handle_slot *find(struct handle_table *table, int handle)
{
    int index = (int)((unsigned)handle % HANDLES_MAX);

    if (index >= table->capacity || table->slots[index].handle != handle)
        return NULL;
    return table->slots[index].object ? &table->slots[index] : NULL;
}

sync_object_t *handle_get(struct handle_table *table, int handle)
{
    core_lock(&table->lock);
    struct handle_slot *slot = find(table, handle);
    sync_object_t *object = slot ? slot->object : NULL;
    if (object)
        __atomic_add_fetch(&object->references, 1, __ATOMIC_RELAXED);
    core_unlock(&table->lock);
    return object;
}

int handle_close(struct handle_table *table, int handle)
{
    core_lock(&table->lock);
    struct handle_slot *slot = find(table, handle);
    sync_object_t *object = slot ? slot->object : NULL;
    if (slot) {
        slot->object = NULL;
        if (slot - table->slots < table->lowest_free)
            table->lowest_free = slot - table->slots;
    }
    core_unlock(&table->lock);
    if (!object)
        return -E_BAD_HANDLE;
    drop_handle(object);
    return 0;
}

static int state_of(const sync_object_t *object)
{
    if (object->type == &semaphore_type)
        return ((const semaphore_t *)object)->value;
    if (object->type == &rwlock_type)
        return ((const rwlock_t *)object)->writing ? HELD_BY_ANOTHER
                                                   : ((const rwlock_t *)object)->readers;
    if (object->type == &mutex_type && object->holder)
        return object->holder == current ? HELD_BY_FORKER : HELD_BY_ANOTHER;
    return 0;
}

static void inherit(struct handle_slot *slot)
{
    count_handle(slot->object);
    if (!slot->is_inherited)
        slot->state_at_fork = state_of(slot->object);
    slot->is_inherited = true;
}

int sys_state_at_fork(int handle)
{
    struct handle_table *table = &current->process->handles;

    core_lock(&table->lock);
    const struct handle_slot *slot = find(table, handle);
    int state = slot ? slot->state_at_fork : 0;
    core_unlock(&table->lock);
    return state;
}

int handles_copy(struct handle_table *from, struct handle_table *to)
{
    core_lock(&from->lock);
    *to = *from;
    to->lock = (spinlock_t){0};
    to->slots = kmalloc(to->capacity * sizeof *to->slots);
    for (int i = 0; to->slots && i < to->capacity; i++) {
        to->slots[i] = from->slots[i];
        if (to->slots[i].object)
            inherit(&to->slots[i]);
    }
    core_unlock(&from->lock);
    return to->slots ? 0 : -E_NO_MEM;
}

void handles_close_all(struct handle_table *table)
{
    for (int i = 0; i < table->capacity; i++)
        if (table->slots[i].object)
            drop_handle(table->slots[i].object);
    kfree(table->slots);
    *table = (struct handle_table){.generation = table->generation};
}
