#include "costs.h"

#include <assert.h>
#include <stdio.h>
#include <thread.h>

#ifdef KERNEL
#include <sched.h>

static unsigned switches_now(void)
{
    return sched_switches;
}
#else
#include <system_calls.h>

static unsigned switches_now(void)
{
    struct usage usage;

    sys_usage((uintptr_t)&usage);
    return usage.switches;
}
#endif

struct batch {
    unsigned instructions, switches;
};

static struct batch run_batch(void (*repeat)(int count), int count)
{
    unsigned switches = switches_now();
    uint64_t start = __builtin_ia32_rdtsc();

    repeat(count);
    unsigned instructions = (unsigned)(__builtin_ia32_rdtsc() - start);
    return (struct batch){instructions, switches_now() - switches};
}

void measure(const char *name, int variant, void (*repeat)(int count), int count)
{
    struct batch sorted[BATCHES];

    repeat(count);
    for (int done = 0; done < BATCHES; done++) {
        struct batch batch = run_batch(repeat, count);
        int place = done;

        for (; place > 0 && sorted[place - 1].instructions > batch.instructions; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = batch;
    }
    const struct batch *median = &sorted[BATCHES / 2];
    cprintf("%s %d %d %u %u\n", name, variant, count, median->instructions, median->switches);
}

static int helpers[HELPERS_MAX], helper_count;

void helpers_start(int count, int (*body)(void *))
{
    for (helper_count = 0; helper_count < count; helper_count++) {
        helpers[helper_count] = thread_create(body, NULL);
        assert(helpers[helper_count] > 0);
    }
    thread_settle();
}

void helpers_stop(void)
{
    thread_settle();
    for (int i = 0; i < helper_count; i++) {
        thread_kill(helpers[i]);
        thread_join(helpers[i], NULL);
    }
}
