/* Runs one small scene under each of the five signalling disciplines, and shows what happened. */
#include <failure.h>
#include <format.h>
#include <monitor.h>
#include <stdio.h>
#include <string.h>
#include <thread.h>

enum { C1, C2, CONDITIONS };
enum { THREADS = 4, STEPS_MAX = 6, COLUMN_WIDTH = 15 };

static const struct {
    const char *word, *name, *order, *reason;
} disciplines[DISCIPLINE_COUNT] = {
    [SIGNAL_URGENT] = {"hoare", "signal-urgent", "BSAE",
                       "A waiter runs at once. S and then A queue on `next`, ahead of E."},
    [SIGNAL_URGENT_STACK] = {"stack", "signal-urgent with a stack", "BASE",
                             "The same, but A signalled last and so resumes first."},
    [SIGNAL_AND_WAIT] = {"wait", "signal-and-wait", "BESA",
                         "A waiter runs at once. S and then A queue at the entry, behind E."},
    [SIGNAL_AND_RETURN] = {"return", "signal-and-return", "SABE",
                           "A signal also leaves, and hands the monitor straight to the waiter."},
    [SIGNAL_AND_CONTINUE] = {"mesa", "signal-and-continue", "SEAB",
                             "A signaller goes on. A and then B queue at the entry, behind E."},
};

/* What happened in one run. Only a thread inside the monitor writes to it. */
struct probe {
    monitor_t monitor;
    enum discipline discipline;
    char steps[STEPS_MAX][COLUMN_WIDTH];
    int step_count;
    char order[THREADS + 1]; /* in which the threads left */
};

static void note(struct probe *probe, char who, const char *what)
{
    snprintf(probe->steps[probe->step_count++], COLUMN_WIDTH, "%c %s", who, what);
}

static void note_leaving(struct probe *probe, char who)
{
    note(probe, who, "leaves");
    probe->order[strlen(probe->order)] = who;
}

static int leave(struct probe *probe, char who)
{
    note_leaving(probe, who);
    return monitor_leave(&probe->monitor);
}

static int signal_and_leave(struct probe *probe, char who, int condition)
{
    note(probe, who, condition == C1 ? "signals c1" : "signals c2");
    if (probe->discipline == SIGNAL_AND_RETURN) { /* afterwards is too late to write anything */
        note_leaving(probe, who);
        return cond_signal(&probe->monitor.cv[condition]);
    }
    cond_signal(&probe->monitor.cv[condition]);
    return leave(probe, who);
}

static int thread_a(void *arg)
{
    struct probe *probe = arg;

    monitor_enter(&probe->monitor);
    cond_wait(&probe->monitor.cv[C1]);
    return signal_and_leave(probe, 'A', C2);
}

static int thread_b(void *arg)
{
    struct probe *probe = arg;

    monitor_enter(&probe->monitor);
    cond_wait(&probe->monitor.cv[C2]);
    return leave(probe, 'B');
}

static int thread_e(void *arg)
{
    struct probe *probe = arg;

    monitor_enter(&probe->monitor);
    return leave(probe, 'E');
}

/* Starts a thread, and lets it run until it blocks. */
static int start(int (*body)(void *), struct probe *probe)
{
    int id = thread_create(body, probe);

    if (id < 0)
        fail(FAILURE_ASSERTION, "cannot start a thread: %s", error_text(id));
    thread_settle();
    return id;
}

/* The caller plays S. */
static void run_probe(struct probe *probe, enum discipline discipline)
{
    probe->discipline = discipline;
    monitor_init_as(&probe->monitor, CONDITIONS, discipline);
    int a = start(thread_a, probe);
    int b = start(thread_b, probe);
    monitor_enter(&probe->monitor);
    int e = start(thread_e, probe);
    signal_and_leave(probe, 'S', C1);
    thread_join(a, NULL);
    thread_join(b, NULL);
    thread_join(e, NULL);
    sync_destroy(&probe->monitor);
}

static void show_side_by_side(const struct probe *probes)
{
    for (int row = -2; row < STEPS_MAX; row++) {
        for (int d = 0; d < DISCIPLINE_COUNT; d++) {
            const char *heading = row == -2 ? disciplines[d].word : "------------";
            cprintf("  %-*s", COLUMN_WIDTH - 2, row < 0 ? heading : probes[d].steps[row]);
        }
        cprintf("\n");
    }
    for (int d = 0; d < DISCIPLINE_COUNT; d++) {
        const char *order = probes[d].order;
        cprintf("  = %c %c %c %c    ", order[0], order[1], order[2], order[3]);
    }
    cprintf("\n\n");
}

int main(int argc, char **argv)
{
    static struct probe probes[DISCIPLINE_COUNT];

    if (argc > 1) {
        cprintf("usage: %s    (it takes no arguments)\n", argv[0]);
        return strcmp(argv[1], "help") == 0 ? 0 : 2;
    }
    cprintf("A waits on c1 and B on c2. S is inside the monitor, and E queues at the entry.\n"
            "S signals c1; A, once resumed, signals c2. In what order do the four leave?\n\n");
    for (int d = 0; d < DISCIPLINE_COUNT; d++)
        run_probe(&probes[d], d);
    show_side_by_side(probes);
    for (int d = 0; d < DISCIPLINE_COUNT; d++) {
        if (strcmp(probes[d].order, disciplines[d].order) != 0)
            fail(FAILURE_ASSERTION, "under %s the order should be %s, and was %s",
                 disciplines[d].name, disciplines[d].order, probes[d].order);
        cprintf("  %-7s %s:\n          %s\n", disciplines[d].word, disciplines[d].name,
                disciplines[d].reason);
    }
    return 0;
}
