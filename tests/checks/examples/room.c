/* The worked example reading_room: its own trial, and a small case under every schedule. */
#include "../sem/stage.h"

#define main example_main
#include "../../../user/examples/reading_room/hoare.c" /* NOLINT(*-suspicious-include) */
#include "../../../user/examples/reading_room/main.c"  /* NOLINT(*-suspicious-include) */
#include "../../../user/examples/reading_room/mesa.c"  /* NOLINT(*-suspicious-include) */
#undef main

static void policy(const struct style *chosen)
{
    trial(chosen, "RRR", "RRR");
    trial(chosen, "WWW", "W W W");
    trial(chosen, "RWR", "R W R");
    trial(chosen, "WWRRR", "W RRR W");
    trial(chosen, "RRWRWRRW", "RR W RRR W W");
}

CHECK(example_hoare_room_keeps_its_policy, "points=2")
{
    policy(&hoare);
}

CHECK(example_mesa_room_keeps_its_policy, "points=2")
{
    policy(&mesa);
}

static int signs_in(void *role)
{
    char name = ((struct role *)role)->name;

    mesa.start[name == 'W'](&room);
    note(name);
    mesa.end[name == 'W'](&room);
    return 0;
}

static int stops_reading(void *role)
{
    (void)role;
    mesa_end_read(&room);
    return 0;
}

/* The last reader's signal moves W to the entry, behind R. W is no longer on its condition, but it
 * is still waiting, and R came later. */
CHECK(example_mesa_room_reader_gives_way_to_a_signalled_writer, "")
{
    monitor_init_as(&room.monitor, ROOM_CONDITIONS, SIGNAL_AND_CONTINUE);
    mesa_start_read(&room);
    start(signs_in, 'W');
    monitor_enter(&room.monitor);
    start(stops_reading, 'L');
    start(signs_in, 'R');
    monitor_leave(&room.monitor);
    expect("WR");
    finish(&room);
}

static int document; /* the explorer reports a race if a writer is not alone */

static int visit(void *role)
{
    bool writes = ((struct role *)role)->name == 'W';

    style->start[writes](&room);
    assert(document >= 0);
    if (writes)
        document++;
    style->end[writes](&room);
    return 0;
}

/* One of `waiting` queues behind a write, and the other arrives at any time. The writer then comes
 * straight back as `returning`. */
static void rush(const struct style *chosen, const char *waiting, char returning)
{
    style = chosen;
    monitor_init_as(&room.monitor, ROOM_CONDITIONS, style->discipline);
    style->start[true](&room);
    start(visit, waiting[0]);
    launch(visit, (struct role){.name = waiting[1]});
    style->end[true](&room);
    visit(&(struct role){.name = returning});
    finish(&room);
}

CHECK(example_hoare_room_writer_is_alone_in_every_schedule, "explore")
{
    rush(&hoare, "RW", 'W');
}

CHECK(example_mesa_room_reader_rechecks_in_every_schedule, "explore points=2")
{
    rush(&mesa, "RW", 'W');
}

CHECK(example_mesa_room_writer_rechecks_in_every_schedule, "explore points=2")
{
    rush(&mesa, "WW", 'R');
}
