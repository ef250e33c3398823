/* The primitives in libs/sync/ find their own misuse, in user mode. The explorer must hear of it,
 * as it does of the kernel's. */
#include <check.h>
#include <executor.h>
#include <spin_locks.h>
#include <synchronizer.h>
#include <system_calls.h>

static const struct synchronizer_rules no_rules;
static synchronizer_t gate;

CHECK(a_search_reports_a_misused_synchronizer, "explore user fails=misuse says=no_rule_turnstile")
{
    synchronizer_init(&gate, &no_rules, 0);
    sync_set_name(&gate, "turnstile");
    synchronizer_release(&gate, 1);
}

CHECK(a_search_reports_a_misused_executor, "explore user fails=misuse says=without_awaiting")
{
    static executor_t executor;

    executor_init(&executor, 1);
    executor_destroy(&executor);
}

CHECK(a_search_reports_a_free_lock_unlocked, "explore user fails=misuse says=spinlock_that_is_free")
{
    static tas_lock_t lock;

    tas_unlock(&lock);
}

CHECK(a_search_lets_a_forgiven_synchronizer_return_its_error, "explore user")
{
    synchronizer_init(&gate, &no_rules, 0);
    sync_forgive(&gate);
    assert(synchronizer_release(&gate, 1) == -E_INVAL);
    assert(synchronizer_destroy(&gate) == 0);
}

CHECK(outside_a_search_library_misuse_is_only_an_error, "cpus=1")
{
    synchronizer_init(&gate, &no_rules, 0);
    assert(synchronizer_release(&gate, 1) == -E_INVAL);
    assert(sys_misuse((uintptr_t)&gate, 0) == -E_FAULT);
    assert(sys_misuse(4, (uintptr_t) "did wrong") == -E_FAULT);
    assert(synchronizer_destroy(&gate) == 0);
}
