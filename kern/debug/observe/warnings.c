/* The wording of the warnings. Each is given once in a boot, however many schedules come to it. */
#include <backtrace.h>
#include <condition.h>
#include <console.h>
#include <layout.h>
#include <monitor.h>
#include <object.h>
#include <observers.h>
#include <report.h>
#include <rwlock.h>
#include <stdio.h>
#include <string.h>

enum { WARNINGS_MAX = 64, CYCLE_SHOWN_MAX = 12 };

/* A warning is known by its places in the program, not by its objects: one line that locks any two
 * of a hundred accounts is one mistake. */
struct places {
    uint64_t lowest, highest; /* of its pairs of places */
};

static uint64_t pair(uintptr_t taken_at, uintptr_t waits_at)
{
    return (uint64_t)taken_at << 32 | waits_at;
}

static bool is_first_time(struct places places)
{
    static LASTING struct places given[WARNINGS_MAX]; /* guarded by the console's lock */
    static LASTING int count;
    int index = 0;

    console_lock();
    while (index < count && memcmp(&given[index], &places, sizeof places) != 0)
        index++;
    bool is_new = index == count && count < WARNINGS_MAX;
    if (is_new)
        given[count++] = places;
    console_unlock();
    return is_new;
}

static void print_use(const char *words, const sync_object_t *object, uintptr_t site)
{
    cprintf("%s", words);
    sync_print(object, current->process);
    report_site(current->process, site);
}

/* Prints the order that is `distance` before the last. It holds what the one before it asks for. */
static void print_order(const struct order *last, int distance, int name_width)
{
    const struct order *order = last;

    while (distance-- > 0)
        order = order->before;
    cprintf("  %-*s", name_width, order->thread);
    print_use("  held ", order->before ? &order->before->to : &last->to, order->from.taken_at);
    print_use(", then asked for ", &order->to, order->asked_at);
    cprintf("\n");
}

void warn_of_cycle(const struct order *last)
{
    struct places places = {UINT64_MAX, 0};
    int length = 0, name_width = 0;

    for (const struct order *order = last; order; order = order->before, length++) {
        uint64_t these = pair(order->from.taken_at, order->asked_at);
        int width = (int)strlen(order->thread);

        places.lowest = these < places.lowest ? these : places.lowest;
        places.highest = these > places.highest ? these : places.highest;
        explore_suspect(order->asked_at);
        name_width = width > name_width ? width : name_width;
    }
    if (!is_first_time(places))
        return;
    console_begin_warning();
    cprintf("warning: this lock order could deadlock\n");
    for (int i = 0; i < length && i < CYCLE_SHOWN_MAX; i++)
        print_order(last, length - 1 - i, name_width);
    if (length > CYCLE_SHOWN_MAX)
        cprintf("  and %d more\n", length - CYCLE_SHOWN_MAX);
    cprintf("  take these locks in the same order everywhere\n");
    console_end_warning();
}

/* To wait for a read/write lock is only to take one lock inside another. */
static bool is_condition(const sync_object_t *object)
{
    if (object->whole)
        return object->part >= MONITOR_PART_CV && object->whole->type != &rwlock_type;
    return object->type == &condition_type;
}

/* A wait lets go of its own monitor or mutex before it blocks, so whatever is held is another. */
void warn_if_nested_wait(const sync_object_t *object)
{
    if (!is_condition(object))
        return;
    uintptr_t site = backtrace_blame(current);

    if (!is_first_time((struct places){pair(current->held->taken_at, site), 0}))
        return;
    console_begin_warning();
    cprintf("warning: a wait while holding another %s could deadlock\n  %s",
            current->held->type->name, current->name);
    for (const sync_object_t *held = current->held; held; held = held->next_held)
        print_use(held == current->held ? "  holds " : ", ", held, held->taken_at);
    print_use(", and waits for ", object, site);
    cprintf(
        "\n  the wait does not let go of that, so no thread that needs it can come to signal\n");
    console_end_warning();
}
