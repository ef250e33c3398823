/* The worked example reading_room, in both styles, against the specification of a room. */
/* Built with: ../../../user/examples/reading_room */
#include "../../../user/examples/reading_room/room.h"

#include <linearize/specs/room.h>
#include <scenes.h>

typedef void room_call_t(struct room *room);

static struct room rooms[2];
static room_call_t *const *calls;

static void open_hoare(int size, int policy)
{
    static room_call_t *const own[] = {hoare_start_read, hoare_end_read, hoare_start_write,
                                       hoare_end_write};

    (void)size, (void)policy;
    calls = own;
    for (int i = 0; i < 2; i++)
        monitor_init_as(&rooms[i].monitor, ROOM_CONDITIONS, SIGNAL_URGENT);
}

static void open_mesa(int size, int policy)
{
    static room_call_t *const own[] = {mesa_start_read, mesa_end_read, mesa_start_write,
                                       mesa_end_write};

    (void)size, (void)policy;
    calls = own;
    for (int i = 0; i < 2; i++)
        monitor_init_as(&rooms[i].monitor, ROOM_CONDITIONS, SIGNAL_AND_CONTINUE);
}

static int call(const struct request *request)
{
    calls[request->kind](&rooms[request->object]);
    return 0;
}

static void destroy(void)
{
    for (int i = 0; i < 2; i++)
        sync_destroy(&rooms[i]);
}

static const struct subject hoare = {&ordered_room_spec, open_hoare, call, destroy,
                                     .has_twin = true};
static const struct subject mesa = {&ordered_room_spec, open_mesa, call, destroy, .has_twin = true};

CHECK(hoare_room_on_long_walks, "scenes")
{
    SCENES(&hoare, .variant = TAKING_TURNS, .threads = 4, .walks = 12, .crowd = 10);
}

CHECK(mesa_room_one_call_at_a_time, "scenes bound=0")
{
    SCENES(&mesa, .variant = TAKING_TURNS, .threads = 4, .length = 6, .together = 1);
}

CHECK(mesa_room_when_calls_race, "scenes bound=1 points=2")
{
    SCENES(&mesa, .variant = TAKING_TURNS, .threads = 4, .length = 5, .together = 2);
}

CHECK(mesa_room_on_long_walks, "scenes")
{
    SCENES(&mesa, .variant = TAKING_TURNS, .threads = 4, .walks = 40, .crowd = 12);
}
