/* Handles pass to forked children: a child waits, and its parent wakes it. The two share no memory,
 * so what the child waits for is a key in a deadline map. */
#include <automatic.h>
#include <check.h>
#include <condition.h>
#include <deadline_map.h>
#include <java_monitor.h>

#include "child.h"

enum { KEY = 1 };

static deadline_map_t map;
static mutex_t mutex;
static condition_t key_put;
static java_monitor_t java;
static auto_monitor_t automatic;

/* Returns once the child is asleep. */
static int start_waiter(void (*body)(void))
{
    assert(deadline_map_init(&map) == 0);
    int child = child_start(body);
    thread_settle();
    return child;
}

static void waits_on_the_condition(void)
{
    assert(mutex_lock(&mutex) == 0 && condition_wait(&key_put, &mutex, FOREVER) == 0);
    assert(deadline_map_remove(&map, KEY) == 0 && mutex_unlock(&mutex) == 0);
}

CHECK(condition_and_deadline_map_are_shared_with_a_forked_child, "")
{
    mutex_init(&mutex, MUTEX_PLAIN);
    condition_init(&key_put, CONDITION_PLAIN);
    int child = start_waiter(waits_on_the_condition);
    deadline_map_put(&map, KEY, 0);
    condition_signal(&key_put);
    assert(child_status(child) == 0 && deadline_map_size(&map) == 0);
}

static void waits_two_levels_deep(void)
{
    assert(java_enter(&java) == 0 && java_enter(&java) == 0 && java_wait(&java) == 0);
    assert(deadline_map_contains(&map, KEY) == 1);
    assert(java_leave(&java) == 0 && java_leave(&java) == 0);
}

CHECK(java_handle_passes_to_a_forked_child, "")
{
    java_init(&java);
    int child = start_waiter(waits_two_levels_deep);
    java_synchronized (&java) {
        deadline_map_put(&map, KEY, 0);
        java_notify(&java);
    }
    assert(child_status(child) == 0);
}

static void waits_for_its_guard(void)
{
    assert(auto_enter(&automatic) == 0);
    assert(auto_wait(&automatic, deadline_map_contains(&map, KEY) == 1) == 0);
    assert(auto_leave(&automatic) == 0);
}

CHECK(automatic_handle_passes_to_a_forked_child, "")
{
    auto_init(&automatic);
    int child = start_waiter(waits_for_its_guard);
    auto_enter(&automatic);
    deadline_map_put(&map, KEY, 0);
    auto_leave(&automatic);
    assert(child_status(child) == 0);
}
