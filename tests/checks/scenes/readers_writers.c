/* The solutions for readers and writers, against the specification of a room. */
/* Built with: ../../../user/classics/common ../../../user/classics/readers_writers */
#include "../../../user/classics/readers_writers/room.h"

#include <linearize/specs/room.h>
#include <scenes.h>

static const struct room *room;

static void open_with_semaphores(int size, int policy)
{
    (void)size;
    room = policy == READERS_NEVER_QUEUE ? &room_with_semaphores : &fair_room_with_semaphores;
    room->init(SIGNAL_URGENT);
}

static void open_with_monitor(int size, int policy)
{
    (void)size;
    room = policy == READERS_NEVER_QUEUE ? &room_with_monitor : &fair_room_with_monitor;
    room->init(SIGNAL_URGENT);
}

static int call(const struct request *request)
{
    if (request->kind == START_READ)
        room->start_read();
    else if (request->kind == END_READ)
        room->end_read();
    else if (request->kind == START_WRITE)
        room->start_write();
    else
        room->end_write();
    return 0;
}

static void destroy(void)
{
    room->solution.destroy();
}

static const struct subject semaphores = {&room_spec, open_with_semaphores, call,
                                          .destroy = destroy};
static const struct subject monitor = {&room_spec, open_with_monitor, call, .destroy = destroy};

#define ROOM(solution, policy, ...) SCENES(&(solution), .variant = (policy), __VA_ARGS__)
#define IN_TURN(...)                ROOM(__VA_ARGS__, .threads = 4, .length = 6, .together = 1)
#define RACING(...)                 ROOM(__VA_ARGS__, .threads = 3, .length = 4, .together = 2)
#define WALKS(...)                  ROOM(__VA_ARGS__, .threads = 4, .walks = 16, .crowd = 20)
#define FOR_EVER(...)               ROOM(__VA_ARGS__, .threads = 3, .crowd = 8, .forever = true)

CHECK(readers_writers_semaphore_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(semaphores, READERS_NEVER_QUEUE);
}

CHECK(readers_writers_semaphore_when_calls_race, "scenes bound=1 points=2")
{
    RACING(semaphores, READERS_NEVER_QUEUE);
}

CHECK(readers_writers_semaphore_on_long_walks, "scenes")
{
    WALKS(semaphores, READERS_NEVER_QUEUE);
}

CHECK(readers_writers_monitor_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(monitor, READERS_NEVER_QUEUE);
}

CHECK(readers_writers_monitor_when_calls_race, "scenes bound=1 points=2")
{
    RACING(monitor, READERS_NEVER_QUEUE);
}

CHECK(readers_writers_monitor_on_long_walks, "scenes")
{
    WALKS(monitor, READERS_NEVER_QUEUE);
}

CHECK(readers_writers_fair_semaphore_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(semaphores, READERS_MAY_QUEUE);
}

CHECK(readers_writers_fair_semaphore_when_calls_race, "scenes bound=1 points=2")
{
    RACING(semaphores, READERS_MAY_QUEUE);
}

CHECK(readers_writers_fair_semaphore_on_long_walks, "scenes")
{
    WALKS(semaphores, READERS_MAY_QUEUE);
}

CHECK(readers_writers_fair_monitor_one_call_at_a_time, "scenes bound=0")
{
    IN_TURN(monitor, READERS_MAY_QUEUE);
}

CHECK(readers_writers_fair_monitor_when_calls_race, "scenes bound=1 points=2")
{
    RACING(monitor, READERS_MAY_QUEUE);
}

CHECK(readers_writers_fair_monitor_on_long_walks, "scenes")
{
    WALKS(monitor, READERS_MAY_QUEUE);
}

CHECK(readers_writers_fair_semaphore_starves_nobody, "scenes points=2")
{
    FOR_EVER(semaphores, READERS_MAY_QUEUE);
}

CHECK(readers_writers_fair_monitor_starves_nobody, "scenes points=2")
{
    FOR_EVER(monitor, READERS_MAY_QUEUE);
}
