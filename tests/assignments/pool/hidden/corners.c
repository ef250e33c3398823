#include "../checks/tasks.h"

CHECK(every_waiter_is_woken, "explore bound=1 points=10")
{
    pthread_t waiters[2];

    begin(1);
    submit(wait_at_the_gate);
    for (int i = 0; i < 2; i++)
        pthread_create(&waiters[i], NULL, wait_for_all, NULL);
    thread_settle();
    sem_post(&gate);
    for (int i = 0; i < 2; i++)
        pthread_join(waiters[i], NULL);
    end();
}

CHECK(wait_covers_what_tasks_submit, "explore bound=1 points=10")
{
    begin(2);
    submit(submit_another);
    pool_wait(pool);
    CHECK_THAT(finished == 2, "rule 4: pool_wait returned before a task's own task had finished");
    end();
}

static void open_the_gate(void)
{
    sem_post(&gate);
}

static void need_a_second_worker(void)
{
    submit(open_the_gate);
    wait_at_the_gate();
}

CHECK(destroy_keeps_the_workers_while_tasks_submit, "explore bound=1 points=10")
{
    begin(2);
    submit(need_a_second_worker);
    end();
}

CHECK(queue_has_no_limit, "cpus=1,4 points=10")
{
    begin(12);
    for (int i = 0; i < TASKS_MAX; i++)
        submit(wait_at_the_gate);
    expect_busy(TASKS_MAX);
    for (int i = 0; i < TASKS_MAX; i++)
        sem_post(&gate);
    end();
}
