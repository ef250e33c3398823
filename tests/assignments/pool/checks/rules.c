#include "tasks.h"

CHECK(unused_pool_can_be_destroyed, "explore points=10")
{
    begin(2);
    wait_for_all(NULL);
    end();
}

CHECK(lone_worker_runs_tasks_in_order, "explore points=15")
{
    begin(1);
    for (int i = 0; i < 3; i++)
        submit(NULL);
    end();
}

CHECK(every_worker_takes_a_task, "explore bound=1 points=20")
{
    begin(2);
    for (int i = 0; i < 3; i++)
        submit(wait_at_the_gate);
    for (int held = 3; held > 0; held--) {
        expect_busy(held);
        sem_post(&gate);
    }
    end();
}

CHECK(wait_outlasts_the_running_task, "explore points=15")
{
    begin(1);
    for (int round = 0; round < 2; round++) {
        submit(NULL);
        wait_for_all(NULL);
    }
    end();
}
