/* The functions that gcc's -fsanitize=thread calls: one before each ordinary access, and one in
 * place of each atomic operation. The explorer has one CPU and switches threads only when called,
 * so the operation that follows the call needs nothing more to be atomic. */
#include <instrument.h>
#include <relax.h>
#include <thread.h>

enum { LOAD = ACCESS_ATOMIC | ACCESS_READ, STORE = ACCESS_ATOMIC | ACCESS_WRITE };

#define ORDINARY(name, kind, size)                                                                 \
    void __tsan_##name(void *address)                                                              \
    {                                                                                              \
        explore_access(kind, address, size, CALLER);                                               \
    }

#define ORDINARY_OF_SIZE(size)                                                                     \
    ORDINARY(read##size, ACCESS_READ, size)                                                        \
    ORDINARY(write##size, ACCESS_WRITE, size)

ORDINARY_OF_SIZE(1)
ORDINARY_OF_SIZE(2)
ORDINARY_OF_SIZE(4)
ORDINARY_OF_SIZE(8)
ORDINARY_OF_SIZE(16)

void __tsan_read_range(void *address, size_t size)
{
    explore_access(ACCESS_READ, address, size, CALLER);
}

void __tsan_write_range(void *address, size_t size)
{
    explore_access(ACCESS_WRITE, address, size, CALLER);
}

/* The memory orders that follow the operands are ignored: all memory is sequentially consistent. */
#define UPDATE(bits, name, result)                                                                 \
    uint##bits##_t __tsan_atomic##bits##_##name(volatile uint##bits##_t *cell,                     \
                                                uint##bits##_t value)                              \
    {                                                                                              \
        explore_access(LOAD | STORE, cell, sizeof *cell, CALLER);                                  \
        uint##bits##_t old = *cell;                                                                \
        *cell = (result);                                                                          \
        return old;                                                                                \
    }

#define COMPARE_EXCHANGE(bits, strength)                                                           \
    bool __tsan_atomic##bits##_compare_exchange_##strength(                                        \
        volatile uint##bits##_t *cell, uint##bits##_t *expected, uint##bits##_t value)             \
    {                                                                                              \
        explore_access(LOAD | STORE, cell, sizeof *cell, CALLER);                                  \
        bool is_equal = *cell == *expected;                                                        \
        if (is_equal)                                                                              \
            *cell = value;                                                                         \
        else                                                                                       \
            *expected = *cell;                                                                     \
        return is_equal;                                                                           \
    }

#define ATOMICS(bits)                                                                              \
    uint##bits##_t __tsan_atomic##bits##_load(const volatile uint##bits##_t *cell)                 \
    {                                                                                              \
        explore_access((enum access)LOAD, cell, sizeof *cell, CALLER);                             \
        return *cell;                                                                              \
    }                                                                                              \
    void __tsan_atomic##bits##_store(volatile uint##bits##_t *cell, uint##bits##_t value)          \
    {                                                                                              \
        explore_access((enum access)STORE, cell, sizeof *cell, CALLER);                            \
        *cell = value;                                                                             \
    }                                                                                              \
    UPDATE(bits, exchange, value)                                                                  \
    UPDATE(bits, fetch_add, old + value)                                                           \
    UPDATE(bits, fetch_sub, old - value)                                                           \
    UPDATE(bits, fetch_and, (old & value))                                                         \
    UPDATE(bits, fetch_or, old | value)                                                            \
    UPDATE(bits, fetch_xor, old ^ value)                                                           \
    UPDATE(bits, fetch_nand, ~(old & value))                                                       \
    COMPARE_EXCHANGE(bits, strong)                                                                 \
    COMPARE_EXCHANGE(bits, weak)

ATOMICS(8)
ATOMICS(16)
ATOMICS(32)
ATOMICS(64)

void __tsan_atomic_thread_fence(void)
{
}

void __tsan_atomic_signal_fence(void)
{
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
