/* The dining philosophers. The scenes that judge a solution are in its harness.c. */
/* Built with: ../../../user/classics/common ../../../user/classics/philosophers */
#include "../../../user/classics/philosophers/harness.h"
#include "tidy.h"

#include <check.h>

CHECK(philosophers_semaphore_feeds_everyone, "")
{
    CLASSIC_CHECK(philosophers, everyone_dines, "semaphore", "seats=2", "meals=10");
    CLASSIC_CHECK(philosophers, everyone_dines, "semaphore", "seats=5", "meals=10");
}

CHECK(philosophers_monitor_feeds_everyone, "")
{
    CLASSIC_CHECK(philosophers, everyone_dines, "monitor", "seats=2", "meals=10");
    CLASSIC_CHECK(philosophers, everyone_dines, "monitor", "seats=5", "meals=10");
}

CHECK(philosophers_semaphore_destroys_what_it_made, "user cpus=1")
{
    CLASSIC_CHECK_TIDY(philosophers, only_neighbours_wait, "semaphore", "seats=3");
}
