#include "../../../user/classics/readers_writers/harness.h"
#include "rivals.h"

/* Hoare's solution, in which the two sides take turns, with one thing or another left out. */
static monitor_t m;
static bool writing;
static int readers;
enum { MAY_READ, MAY_WRITE, CONDITIONS };

enum flaw { NONE, NO_CASCADE, READERS_BARGE, WRITERS_BARGE, WRITER_IGNORES_READERS };
static enum flaw flaw;

static void start_read(void)
{
    monitor_enter(&m);
    if (writing || (flaw != READERS_BARGE && cond_has_waiters(&m.cv[MAY_WRITE])))
        cond_wait(&m.cv[MAY_READ]);
    readers++;
    if (flaw != NO_CASCADE)
        cond_signal(&m.cv[MAY_READ]);
    monitor_leave(&m);
}

static void end_read(void)
{
    monitor_enter(&m);
    if (--readers == 0)
        cond_signal(&m.cv[MAY_WRITE]);
    monitor_leave(&m);
}

static void start_write(void)
{
    monitor_enter(&m);
    if (writing || (readers > 0 && flaw != WRITER_IGNORES_READERS))
        cond_wait(&m.cv[MAY_WRITE]);
    writing = true;
    monitor_leave(&m);
}

static void end_write(void)
{
    int first = flaw == WRITERS_BARGE ? MAY_WRITE : MAY_READ;

    monitor_enter(&m);
    writing = false;
    cond_signal(&m.cv[cond_has_waiters(&m.cv[first]) ? first : 1 - first]);
    monitor_leave(&m);
}

#define RIVAL(name, its_flaw, policy)                                                              \
    static void name##_init(enum discipline discipline)                                            \
    {                                                                                              \
        flaw = its_flaw;                                                                           \
        monitor_init_as(&m, CONDITIONS, discipline);                                               \
    }                                                                                              \
    static const struct room name = {{#name, UNDER(SIGNAL_URGENT), destroy_nothing},               \
                                     policy,                                                       \
                                     name##_init,                                                  \
                                     start_read,                                                   \
                                     end_read,                                                     \
                                     start_write,                                                  \
                                     end_write};

RIVAL(taking_turns, NONE, NOBODY_STARVES)
RIVAL(too_polite, NONE, READERS_FIRST)
RIVAL(no_cascade, NO_CASCADE, NOBODY_STARVES)
RIVAL(readers_barge, READERS_BARGE, NOBODY_STARVES)
RIVAL(writers_barge, WRITERS_BARGE, NOBODY_STARVES)
RIVAL(careless_writer, WRITER_IGNORES_READERS, NOBODY_STARVES)

const struct rival room_rivals[] = {
    {&readers_writers, &taking_turns.solution},
    {&readers_writers, &too_polite.solution},
    {&readers_writers, &no_cascade.solution},
    {&readers_writers, &readers_barge.solution},
    {&readers_writers, &writers_barge.solution},
    {&readers_writers, &careless_writer.solution},
    {0},
};
