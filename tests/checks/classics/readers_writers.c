/* Readers and writers. The scenes that judge a solution are in its harness.c. */
/* Built with: ../../../user/classics/common ../../../user/classics/readers_writers */
#include "../../../user/classics/readers_writers/harness.h"
#include "tidy.h"

#include <check.h>

CHECK(readers_writers_semaphore_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "semaphore", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_monitor_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "monitor", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_fair_semaphore_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_semaphore", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_fair_monitor_serves_everyone, "")
{
    CLASSIC_CHECK(readers_writers, everyone_visits, "fair_monitor", "readers=4", "writers=2",
                  "visits=8");
}

CHECK(readers_writers_semaphore_destroys_what_it_made, "user cpus=1")
{
    CLASSIC_CHECK_TIDY(readers_writers, writer_has_the_room_alone, "semaphore");
}

CHECK(readers_writers_fair_semaphore_destroys_what_it_made, "user cpus=1")
{
    CLASSIC_CHECK_TIDY(readers_writers, writer_has_the_room_alone, "fair_semaphore");
}
