/* Sends the same visitors to the room in both styles, and checks the policy in room.h. */
#include <assert.h>
#include <failure.h>
#include <stdio.h>
#include <string.h>
#include <thread.h>

#include "room.h"

struct style {
    const char *name;
    enum discipline discipline;
    void (*start[2])(struct room *), (*end[2])(struct room *); /* for a reader, for a writer */
};

static const struct style hoare = {"Hoare",
                                   SIGNAL_URGENT,
                                   {hoare_start_read, hoare_start_write},
                                   {hoare_end_read, hoare_end_write}};
static const struct style mesa = {"Mesa",
                                  SIGNAL_AND_CONTINUE,
                                  {mesa_start_read, mesa_start_write},
                                  {mesa_end_read, mesa_end_write}};

enum { VISITORS_MAX = 8 };

static const struct style *style;
static struct room room;
static semaphore_t may_go;
static int present[2]; /* readers and writers, as counted by the visitors themselves */

static int count_present(bool writers)
{
    return __atomic_load_n(&present[writers], __ATOMIC_SEQ_CST);
}

/* `role` points to 'R' or 'W'. Stays in the room until `may_go` is raised. */
static int visitor(void *role)
{
    bool writes = *(const char *)role == 'W';

    style->start[writes](&room);
    __atomic_add_fetch(&present[writes], 1, __ATOMIC_SEQ_CST);
    assert(count_present(true) == (writes ? 1 : 0));
    assert(!writes || count_present(false) == 0);
    down(&may_go);
    __atomic_sub_fetch(&present[writes], 1, __ATOMIC_SEQ_CST);
    style->end[writes](&room);
    return 0;
}

static void open_room(const struct style *chosen)
{
    style = chosen;
    assert(monitor_init_as(&room.monitor, ROOM_CONDITIONS, style->discipline) == 0);
    assert(sem_init(&may_go, 0) == 0);
}

static void close_room(const int *visitors, int count)
{
    for (int i = 0; i < count; i++)
        assert(thread_join(visitors[i], NULL) == 0);
    sync_destroy(&may_go);
    sync_destroy(&room);
}

/* Sends out each group that is in the room, and writes down the groups, as in "RR W R". */
static void watch_groups(char *groups)
{
    for (char *end = groups; count_present(false) + count_present(true) > 0; thread_settle()) {
        int readers = count_present(false), size = readers + count_present(true);

        if (end != groups)
            *end++ = ' ';
        for (int i = 0; i < size; i++) {
            *end++ = readers > 0 ? 'R' : 'W';
            up(&may_go);
        }
    }
}

/* The visitors arrive one by one, and nobody leaves until all have. */
static void trial(const struct style *chosen, const char *arrivals, const char *expected)
{
    int visitors[VISITORS_MAX], count = 0;
    char groups[2 * VISITORS_MAX] = "";

    open_room(chosen);
    for (; arrivals[count]; count++) {
        visitors[count] = thread_create(visitor, (void *)&arrivals[count]);
        thread_settle();
    }
    watch_groups(groups);
    cprintf("%-5s  arriving as %s, they went in as %s\n", style->name, arrivals, groups);
    if (strcmp(groups, expected) != 0)
        fail(FAILURE_ASSERTION,
             "arriving as %s, they should go in as \"%s\", but went in as \"%s\"", arrivals,
             expected, groups);
    close_room(visitors, count);
}

int main(void)
{
    trial(&hoare, "RRWRWRRW", "RR W RRR W W");
    trial(&mesa, "RRWRWRRW", "RR W RRR W W");
    return 0;
}
