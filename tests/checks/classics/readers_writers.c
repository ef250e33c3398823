/* Readers and writers. The scenes that judge a solution are in its harness.c. */
/* Built with: ../../../user/classics/common ../../../user/classics/readers_writers */
#include "../../../user/classics/readers_writers/harness.h"
#include "tidy.h"

#include <check.h>

CHECK(readers_writers_semaphore_lets_readers_overlap, "")
{
    CLASSIC_CHECK(readers_writers, readers_share_the_room, "semaphore", "readers=6");
}

CHECK(readers_writers_semaphore_leaves_a_writer_alone, "")
{
    CLASSIC_CHECK(readers_writers, writer_has_the_room_alone, "semaphore");
}

CHECK(readers_writers_semaphore_puts_readers_first, "")
{
    assert(room_with_semaphores.policy == READERS_FIRST);
    CLASSIC_CHECK(readers_writers, policy_is_kept, "semaphore");
}

CHECK(readers_writers_semaphore_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "semaphore", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_semaphore_survives_a_search_with_two_readers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "semaphore", "readers=2", "writers=1",
                  "visits=1");
}

CHECK(readers_writers_semaphore_survives_a_search_with_two_writers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "semaphore", "readers=1", "writers=2",
                  "visits=1");
}

CHECK(readers_writers_monitor_lets_readers_overlap, "")
{
    CLASSIC_CHECK(readers_writers, readers_share_the_room, "monitor", "readers=6");
}

CHECK(readers_writers_monitor_leaves_a_writer_alone, "")
{
    CLASSIC_CHECK(readers_writers, writer_has_the_room_alone, "monitor");
}

CHECK(readers_writers_monitor_puts_readers_first, "")
{
    assert(room_with_monitor.policy == READERS_FIRST);
    CLASSIC_CHECK(readers_writers, policy_is_kept, "monitor");
}

CHECK(readers_writers_monitor_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "monitor", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_monitor_survives_a_search_with_two_readers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "monitor", "readers=2", "writers=1",
                  "visits=1");
}

CHECK(readers_writers_monitor_survives_a_search_with_two_writers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "monitor", "readers=1", "writers=2",
                  "visits=1");
}

CHECK(readers_writers_fair_semaphore_lets_readers_overlap, "")
{
    CLASSIC_CHECK(readers_writers, readers_share_the_room, "fair_semaphore", "readers=6");
}

CHECK(readers_writers_fair_semaphore_leaves_a_writer_alone, "")
{
    CLASSIC_CHECK(readers_writers, writer_has_the_room_alone, "fair_semaphore");
}

CHECK(readers_writers_fair_semaphore_starves_nobody, "")
{
    assert(fair_room_with_semaphores.policy == NOBODY_STARVES);
    CLASSIC_CHECK(readers_writers, policy_is_kept, "fair_semaphore");
}

CHECK(readers_writers_fair_semaphore_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_semaphore", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_fair_semaphore_survives_a_search_with_two_readers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_semaphore", "readers=2", "writers=1",
                  "visits=1");
}

CHECK(readers_writers_fair_semaphore_survives_a_search_with_two_writers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_semaphore", "readers=1", "writers=2",
                  "visits=1");
}

CHECK(readers_writers_fair_monitor_lets_readers_overlap, "")
{
    CLASSIC_CHECK(readers_writers, readers_share_the_room, "fair_monitor", "readers=6");
}

CHECK(readers_writers_fair_monitor_leaves_a_writer_alone, "")
{
    CLASSIC_CHECK(readers_writers, writer_has_the_room_alone, "fair_monitor");
}

CHECK(readers_writers_fair_monitor_starves_nobody, "")
{
    assert(fair_room_with_monitor.policy == NOBODY_STARVES);
    CLASSIC_CHECK(readers_writers, policy_is_kept, "fair_monitor");
}

CHECK(readers_writers_fair_monitor_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_monitor", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_fair_monitor_survives_a_search_with_two_readers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_monitor", "readers=2", "writers=1",
                  "visits=1");
}

CHECK(readers_writers_fair_monitor_survives_a_search_with_two_writers, "explore user bound=1")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_monitor", "readers=1", "writers=2",
                  "visits=1");
}

CHECK(readers_writers_semaphore_destroys_what_it_made, "user cpus=1")
{
    CLASSIC_CHECK_TIDY(readers_writers, writer_has_the_room_alone, "semaphore");
}

CHECK(readers_writers_fair_semaphore_destroys_what_it_made, "user cpus=1")
{
    CLASSIC_CHECK_TIDY(readers_writers, writer_has_the_room_alone, "fair_semaphore");
}
