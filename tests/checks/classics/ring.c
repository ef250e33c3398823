/* The ring of the producers and consumers fails a solution that calls it at the wrong time. */
/* Built with: ../../../user/classics/common ../../../user/classics/producer_consumer */
#include "../../../user/classics/producer_consumer/ring.h"
#include "../racer.h"

#include <check.h>

static int stores(void *unused __attribute__((unused)))
{
    ring_store(1);
    return 0;
}

static int fetches(void *unused __attribute__((unused)))
{
    return ring_fetch() != 1;
}

CHECK(ring_refuses_a_store_when_full, "user cpus=1 fails=assertion says=no_free_slot")
{
    ring_init(1);
    ring_store(1);
    ring_store(2);
}

CHECK(ring_refuses_a_fetch_when_empty, "user cpus=1 fails=assertion says=no_item")
{
    ring_init(1);
    ring_fetch();
}

CHECK(ring_refuses_two_stores_at_once, "user cpus=1 fails=assertion says=two_threads_store")
{
    ring_init(4);
    race(stores, 2);
}

CHECK(ring_refuses_two_fetches_at_once, "user cpus=1 fails=assertion says=two_threads_fetch")
{
    ring_init(4);
    ring_store(1);
    ring_store(1);
    race(fetches, 2);
}
