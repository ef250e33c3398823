#include "demos.h"

#include <automatic.h>
#include <java_monitor.h>
#include <synchronizer.h>

static void show_park(const char *when, timeout_t timeout)
{
    int result = thread_park(timeout);

    cprintf("  park %s: %s\n", when, result == 0 ? "takes the permit" : error_text(result));
}

static int park_until_interrupted(void *unused)
{
    (void)unused;
    show_park("for ever, while another thread interrupts", timeout_interruptible(FOREVER));
    return 0;
}

void demo_parking(void)
{
    thread_unpark(thread_self());
    thread_unpark(thread_self());
    show_park("after two unparks", timeout_in(10 * MILLISECOND));
    show_park("again, as permits do not add up", timeout_in(10 * MILLISECOND));
    thread_interrupt(launch(park_until_interrupted, 0));
    join_launched();
}

static synchronizer_t countdown;

static bool is_at_zero(synchronizer_t *sync, intptr_t unused)
{
    (void)unused;
    return synchronizer_state(sync) == 0;
}

static bool count_down(synchronizer_t *sync, intptr_t steps)
{
    int count;

    do
        count = synchronizer_state(sync);
    while (!synchronizer_swap_state(sync, count, count - steps));
    return count == steps;
}

static int await_lift_off(void *number)
{
    synchronizer_acquire_shared(&countdown, 0, FOREVER);
    cprintf("    rocket %d lifts off\n", (int)(intptr_t)number);
    return 0;
}

void demo_synchronizer(void)
{
    static const struct synchronizer_rules rules = {.try_acquire_shared = is_at_zero,
                                                    .try_release_shared = count_down};

    synchronizer_init(&countdown, &rules, 3);
    launch(await_lift_off, 1);
    launch(await_lift_off, 2);
    while (synchronizer_state(&countdown) > 0) {
        cprintf("  %d...\n", synchronizer_state(&countdown));
        synchronizer_release_shared(&countdown, 1);
        thread_settle();
    }
    join_launched();
    synchronizer_destroy(&countdown);
}

static auto_monitor_t account; /* guards `balance` */
static int balance;

static int withdraw(void *amount)
{
    auto_enter(&account);
    auto_wait(&account, balance >= (intptr_t)amount);
    balance -= (intptr_t)amount;
    cprintf("    %d is withdrawn, leaving %d\n", (int)(intptr_t)amount, balance);
    return auto_leave(&account);
}

static void show_automatic_monitor(void)
{
    cprintf("  automatic: withdrawals of 50 and 10 wait for their guards, and nobody signals\n");
    auto_init(&account);
    launch(withdraw, 50);
    launch(withdraw, 10);
    for (int i = 0; i < 2; i++) {
        auto_enter(&account);
        balance += 30;
        cprintf("    30 is paid in, making %d\n", balance);
        auto_leave(&account);
        thread_settle();
    }
    join_launched();
    sync_destroy(&account);
}

static java_monitor_t letterbox; /* guards `delivered` */
static bool delivered;

static int await_letter(void *unused)
{
    (void)unused;
    java_synchronized (&letterbox) {
        java_synchronized (&letterbox) {
            cprintf("    a thread enters twice, and waits\n");
            while (!delivered)
                java_wait(&letterbox);
            cprintf("    the waiter is back, %d levels deep\n", (int)letterbox.levels);
        }
    }
    return 0;
}

void demo_monitors(void)
{
    show_automatic_monitor();
    cprintf("  Java's: a wait gives up every level\n");
    java_init(&letterbox);
    delivered = false;
    launch(await_letter, 0);
    java_synchronized (&letterbox) {
        delivered = true;
        java_notify(&letterbox);
        cprintf("    another gets in, notifies, and goes on\n");
    }
    join_launched();
    sync_destroy(&letterbox);
}
