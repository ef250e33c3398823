#include "demos.h"

#include <failure.h>
#include <string.h>

static const struct family {
    const char *name, *summary;
    void (*run)(void);
} families[] = {
    {"locks", "spinlocks, and a mutex that lends priority", demo_locks},
    {"rwlocks", "who goes first under each policy", demo_rwlocks},
    {"barriers", "nobody starts a round until all have finished the last", demo_barriers},
    {"events", "six kinds of gate, given the same pulses", demo_events},
    {"counters", "the atomic counter and the compare-and-swap cell", demo_counters},
    {"queues", "a pipeline through a bounded and an unbounded queue", demo_queues},
    {"timers", "the delay queue, the executor and the deadline map", demo_timers},
    {"latest", "a holder that keeps only the newest value", demo_latest},
    {"parking", "park, unpark and interruption", demo_parking},
    {"synchronizer", "a countdown latch made from two rules", demo_synchronizer},
    {"monitors", "the automatic monitor and Java's", demo_monitors},
};

static int launched[8];
static size_t launched_count;

int launch(int (*body)(void *), intptr_t number)
{
    int id = launched_count < ARRAY_SIZE(launched) ? thread_create(body, (void *)number) : -E_LIMIT;

    if (id < 0)
        fail(FAILURE_ASSERTION, "cannot start a thread: %s", error_text(id));
    launched[launched_count++] = id;
    thread_settle();
    return id;
}

void join_launched(void)
{
    while (launched_count > 0)
        thread_join(launched[--launched_count], NULL);
}

static const struct family *find(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        if (strcmp(name, families[i].name) == 0)
            return &families[i];
    return NULL;
}

static void show(const struct family *family)
{
    cprintf("%s: %s\n", family->name, family->summary);
    family->run();
    cprintf("\n");
}

static int explain(const char *word)
{
    bool asked = strcmp(word, "help") == 0;

    if (!asked)
        cprintf("zoo: there is no family called '%s'\n", word);
    cprintf("usage: zoo [FAMILY...]    (all of them, if none is named)\n");
    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        cprintf("  %-13s %s\n", families[i].name, families[i].summary);
    return asked ? 0 : 2;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (!find(argv[i]))
            return explain(argv[i]);
    for (int i = 1; i < argc; i++)
        show(find(argv[i]));
    for (size_t i = 0; argc == 1 && i < ARRAY_SIZE(families); i++)
        show(&families[i]);
    return 0;
}
