/* The three spinlocks, against the specification of a lock. */
#include <linearize/specs/lock.h>
#include <scenes.h>
#include <spin_locks.h>

enum { TAS, CAS, TICKET };

static tas_lock_t tas;
static cas_lock_t cas;
static ticket_lock_t ticket;
static int chosen;

/* The explorer reports a race unless each holder comes after the last, in memory as in time. */
static int guarded_by_the_lock;

/* Calls tas_NAME, cas_NAME or ticket_NAME. */
#define SPIN(name)                                                                                 \
    (chosen == TAS ? tas_##name(&tas) : chosen == CAS ? cas_##name(&cas) : ticket_##name(&ticket))

static void create(int size, int variant)
{
    (void)size;
    chosen = variant;
    ticket.next = ticket.serving = UINT32_MAX - 1; /* so that the tickets soon wrap round */
}

static int call(const struct request *request)
{
    if (request->kind == UNLOCK) {
        guarded_by_the_lock++;
        int result = SPIN(unlock), nobodys = 0;

        /* Another CPU may rightly see the unlock late, so it counts as over once the store buffer
         * is empty. Unlike a fence, this empties it without ordering anything for the lock. */
        __atomic_add_fetch(&nobodys, 1, __ATOMIC_SEQ_CST);
        return result;
    }
    if (is_patient(request))
        SPIN(lock);
    else if (!SPIN(try_lock))
        return -E_TIMEOUT;
    guarded_by_the_lock++;
    return 0;
}

static const struct subject lock = {&spinlock_spec, create, .call = call};

#define LOCKS(kind) SCENES(&lock, .variant = (kind), .threads = 3, .length = 4, .together = 4)
#define TRIES(kind)                                                                                \
    SCENES(&lock, .variant = (kind), .threads = 3, .length = 3, .together = 3, .impatient = 3,     \
           .walks = 12, .crowd = 8)

CHECK(spinlock_test_and_set_excludes, "scenes bound=1")
{
    TRIES(TAS);
}

CHECK(spinlock_compare_and_swap_excludes, "scenes bound=2")
{
    LOCKS(CAS);
}

CHECK(spinlock_compare_and_swap_try_takes_only_a_free_lock, "scenes bound=2")
{
    TRIES(CAS);
}

CHECK(spinlock_ticket_excludes, "scenes bound=2")
{
    LOCKS(TICKET);
}

CHECK(spinlock_ticket_try_takes_only_a_free_lock, "scenes bound=2")
{
    TRIES(TICKET);
}
