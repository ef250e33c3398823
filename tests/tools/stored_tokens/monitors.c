/* Waiters and signallers that race, give up and are killed. The run fails for one order of events
 * in sixteen, and says which it was. Arguments: a scene, and a discipline's number. See cases.h. */
#include "cases.h"
#include <bounded_queue.h>
#include <failure.h>
#include <monitor.h>
#include <thread.h>

monitor_t hall;
bounded_queue_t belt;
timeout_t patience;
char trail[32];
bool is_racy;
int length, rung, visits;

void note(int letter)
{
    trail[BUMP(length)] = (char)letter;
}

int wait_then_ring(void *name)
{
    if (monitor_enter(&hall) != 0)
        return 0;
    int result = rung ? 0 : cond_wait_timed(&hall.cv[0], patience);
    note(result == 0 ? (int)name : '-');
    if (result != -E_KILLED && cond_signal(&hall.cv[0]) == 0)
        monitor_leave(&hall);
    note((int)name + 1);
    if (is_racy)
        visits++;
    return 0;
}

int pass_an_item(void *name)
{
    intptr_t item = (intptr_t)name;

    bounded_queue_put(&belt, item, FOREVER);
    note((int)name);
    bounded_queue_take(&belt, &item, FOREVER);
    note(item + 1);
    return 0;
}

int main(int argc, char **argv)
{
    int ids[3];
    unsigned hash = 0;

    is_racy = CASE("race");
    monitor_init_as(&hall, 1, argv[2][0] - '0');
    bounded_queue_init(&belt, 1);
    patience = CASE("timed") ? timeout_in(MILLISECOND) : timeout_interruptible(FOREVER);
    for (int i = 0; i < 3; i++)
        ids[i] =
            thread_create(CASE("queue") ? pass_an_item : wait_then_ring, (void *)('a' + 2 * i));
    if (CASE("kill") || CASE("interrupt"))
        thread_settle();
    if (CASE("interrupt"))
        thread_interrupt(ids[0]);
    monitor_enter(&hall);
    rung = 1;
    cond_signal(&hall.cv[0]);
    if (CASE("kill"))
        thread_kill(ids[0]);
    monitor_leave(&hall);
    note('m');
    for (int i = 0; i < 3; i++)
        thread_join(ids[i], 0);
    for (int i = 0; i < length; i++)
        hash = hash * 37 + trail[i];
    if (is_racy ? visits < 3 : hash / 8 % 16 == 3)
        fail(FAILURE_ASSERTION, "the order was %s", trail);
    return 0;
}
