/* Producers and consumers. The scenes that judge a solution are in its harness.c. */
/* Built with: ../../../user/classics/common ../../../user/classics/producer_consumer */
#include "../../../user/classics/producer_consumer/harness.h"
#include "tidy.h"

#include <check.h>

CHECK(producer_consumer_semaphore_delivers_each_item_once_in_order, "")
{
    CLASSIC_CHECK(producer_consumer, every_item_arrives, "semaphore", "slots=1", "items=8");
    CLASSIC_CHECK(producer_consumer, every_item_arrives, "semaphore", "slots=4", "consumers=3",
                  "items=12");
}

CHECK(producer_consumer_monitor_delivers_each_item_once_in_order, "")
{
    CLASSIC_CHECK(producer_consumer, every_item_arrives, "monitor", "slots=1", "items=8");
    CLASSIC_CHECK(producer_consumer, every_item_arrives, "monitor", "slots=4", "consumers=3",
                  "items=12");
}

CHECK(producer_consumer_semaphore_destroys_what_it_made, "user cpus=1")
{
    CLASSIC_CHECK_TIDY(producer_consumer, takers_wait_for_items, "semaphore");
}
