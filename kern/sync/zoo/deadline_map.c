#include <deadline_map.h>
#include <kmalloc.h>
#include <object.h>

struct entry {
    struct map_node by_key;
    struct heap_node by_time;
    intptr_t value;
};

/* Drops every entry whose time is `time` or earlier. */
static void expire(deadline_map_t *map, nanos_t time)
{
    while (map->size > 0 && map->by_time.root->key <= time) {
        struct entry *entry = container_of(map->by_time.root, struct entry, by_time);

        heap_remove(&map->by_time, &entry->by_time);
        map_remove(&map->by_key, &entry->by_key);
        map->size--;
        kfree(entry);
    }
}

/* Returns the key's entry, or NULL if it has none now. */
static struct entry *find(deadline_map_t *map, intptr_t key)
{
    expire(map, time_now());

    struct map_node *node = map_find(&map->by_key, key);
    return node ? container_of(node, struct entry, by_key) : NULL;
}

/* Returns a new entry for the key, or NULL if memory is short. */
static struct entry *add(deadline_map_t *map, intptr_t key)
{
    struct entry *entry = kmalloc(sizeof *entry);

    if (entry) {
        map_insert(&map->by_key, &entry->by_key, key);
        heap_insert(&map->by_time, &entry->by_time, TIME_NEVER);
        map->size++;
    }
    return entry;
}

static void release(void *map)
{
    expire(map, TIME_NEVER);
}

const struct sync_type deadline_map_type = {
    .name = "deadline map",
    .size = sizeof(deadline_map_t),
    .in_use = monitor_in_use,
    .release = release,
};

int deadline_map_init(deadline_map_t *map)
{
    *map = (deadline_map_t){0};
    monitor_init_brief(&map->monitor, &deadline_map_type, SIGNAL_URGENT, NULL, 0);
    return 0;
}

int deadline_map_put(deadline_map_t *map, intptr_t key, intptr_t value)
{
    monitor_enter(&map->monitor);
    struct entry *entry = find(map, key);
    if (!entry)
        entry = add(map, key);
    if (entry)
        entry->value = value;
    monitor_leave(&map->monitor);
    return entry ? 0 : -E_NO_MEM;
}

int deadline_map_get(deadline_map_t *map, intptr_t key, intptr_t *value)
{
    monitor_enter(&map->monitor);
    struct entry *entry = find(map, key);
    if (entry && value)
        *value = entry->value;
    monitor_leave(&map->monitor);
    return entry ? 0 : -E_NOT_FOUND;
}

int deadline_map_contains(deadline_map_t *map, intptr_t key)
{
    return deadline_map_get(map, key, NULL) == 0;
}

int deadline_map_remove_at(deadline_map_t *map, intptr_t key, nanos_t time)
{
    monitor_enter(&map->monitor);
    struct entry *entry = find(map, key);
    if (entry) {
        heap_remove(&map->by_time, &entry->by_time);
        heap_insert(&map->by_time, &entry->by_time, time);
    }
    monitor_leave(&map->monitor);
    return entry ? 0 : -E_NOT_FOUND;
}

int deadline_map_size(deadline_map_t *map)
{
    monitor_enter(&map->monitor);
    expire(map, time_now());
    int size = map->size;
    monitor_leave(&map->monitor);
    return size;
}
