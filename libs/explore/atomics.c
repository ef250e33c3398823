/* The functions that gcc's -fsanitize=thread calls in place of each atomic operation. The explorer
 * switches threads only when called, so what follows the request needs nothing more to be atomic.
 */
#include <port.h>
#include <relax.h>
#include <thread.h>

enum { UPDATES = ACCESS_READ | ACCESS_WRITE };

void explore_log(uint32_t kind, const volatile void *address, uintptr_t pc, uint32_t value)
{
    if (!explore_port.next)
        return;
    *explore_port.next++ = (struct log_entry){(uintptr_t)address, pc, kind, value};
    if (explore_port.next >= explore_port.limit)
        explore_request(REQUEST_DRAIN, 0, 0, pc, 0);
}

static void log_access(uint32_t kind, const volatile void *address, size_t size, uintptr_t pc)
{
    explore_log(kind | size << ACCESS_SIZE_SHIFT, address, pc,
                *(const volatile uint32_t *)ROUND_DOWN((uintptr_t)address, 4));
}

/* gcc adds flags of its own above the order. */
static uint32_t kind_of(int order)
{
    static const uint8_t kinds[8] = {
        [__ATOMIC_CONSUME] = ACCESS_ACQUIRE,
        [__ATOMIC_ACQUIRE] = ACCESS_ACQUIRE,
        [__ATOMIC_RELEASE] = ACCESS_RELEASE,
        [__ATOMIC_ACQ_REL] = ACCESS_ACQUIRE | ACCESS_RELEASE,
        [__ATOMIC_SEQ_CST] = ACCESS_ACQUIRE | ACCESS_RELEASE | ACCESS_SEQ_CST,
    };

    return kinds[order & 7];
}

/* Returns whether the operation, a compare-and-exchange, is to fail in any case. */
ALWAYS_INLINE bool announce(uint32_t kind, const volatile void *cell, size_t size,
                            const void *expected, uintptr_t pc)
{
    if (!explore_port.context.is_quiet)
        return explore_request(REQUEST_ATOMIC, (uintptr_t)cell,
                               kind | ACCESS_ATOMIC | size << ACCESS_SIZE_SHIFT, pc,
                               (uintptr_t)expected);
    explore_port.context.is_quiet = false;
    if (kind & ACCESS_WRITE)
        log_access((kind & UPDATES) | ACCESS_QUIET | ACCESS_LIBRARY, cell, size, pc);
    return false;
}

#define UPDATE(bits, name, result)                                                                 \
    uint##bits##_t __tsan_atomic##bits##_##name(volatile uint##bits##_t *cell,                     \
                                                uint##bits##_t value, int order)                   \
    {                                                                                              \
        announce(UPDATES | kind_of(order), cell, sizeof *cell, NULL, CALLER);                      \
        uint##bits##_t old = *cell;                                                                \
        *cell = (result);                                                                          \
        return old;                                                                                \
    }

#define COMPARE_EXCHANGE(bits, strength, weakness)                                                 \
    bool __tsan_atomic##bits##_compare_exchange_##strength(                                        \
        volatile uint##bits##_t *cell, uint##bits##_t *expected, uint##bits##_t value, int order,  \
        int failure_order)                                                                         \
    {                                                                                              \
        uint32_t quiet = explore_port.context.is_quiet ? ACCESS_QUIET | ACCESS_LIBRARY : 0;        \
        log_access(ACCESS_READ | quiet, expected, sizeof *cell, CALLER);                           \
        uint##bits##_t wanted = *expected;                                                         \
        uint32_t kind =                                                                            \
            kind_of(order) | kind_of(failure_order) << FAILURE_ORDER_SHIFT | (weakness);           \
        if (!announce(UPDATES | kind, cell, sizeof *cell, &wanted, CALLER) && *cell == wanted) {   \
            *cell = value;                                                                         \
            return true;                                                                           \
        }                                                                                          \
        wanted = *cell;                                                                            \
        log_access(ACCESS_WRITE | quiet, expected, sizeof *cell, CALLER);                          \
        *expected = wanted;                                                                        \
        return false;                                                                              \
    }

#define ATOMICS(bits)                                                                              \
    uint##bits##_t __tsan_atomic##bits##_load(const volatile uint##bits##_t *cell, int order)      \
    {                                                                                              \
        announce(ACCESS_READ | kind_of(order), cell, sizeof *cell, NULL, CALLER);                  \
        return *cell;                                                                              \
    }                                                                                              \
    void __tsan_atomic##bits##_store(volatile uint##bits##_t *cell, uint##bits##_t value,          \
                                     int order)                                                    \
    {                                                                                              \
        announce(ACCESS_WRITE | kind_of(order), cell, sizeof *cell, NULL, CALLER);                 \
        *cell = value;                                                                             \
    }                                                                                              \
    UPDATE(bits, exchange, value)                                                                  \
    UPDATE(bits, fetch_add, old + value)                                                           \
    UPDATE(bits, fetch_sub, old - value)                                                           \
    UPDATE(bits, fetch_and, (old & value))                                                         \
    UPDATE(bits, fetch_or, old | value)                                                            \
    UPDATE(bits, fetch_xor, old ^ value)                                                           \
    UPDATE(bits, fetch_nand, ~(old & value))                                                       \
    COMPARE_EXCHANGE(bits, strong, 0)                                                              \
    COMPARE_EXCHANGE(bits, weak, ACCESS_WEAK)

ATOMICS(8)
ATOMICS(16)
ATOMICS(32)
ATOMICS(64)

void __tsan_atomic_thread_fence(int order)
{
    announce(ENTRY_FENCE | kind_of(order), NULL, 0, NULL, CALLER);
}

void __tsan_atomic_signal_fence(void)
{
    explore_port.context.is_quiet = false;
}

void __tsan_init(void)
{
}

#ifdef EXPLORE
void cpu_relax(void)
{
    thread_yield();
}
#endif
