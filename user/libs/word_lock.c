#include <explore_library.h>
#include <runtime.h>
#include <system_calls.h>

enum { FREE, HELD, HELD_WITH_SLEEPERS };

word_lock_t library_lock, input_lock;
__thread struct signal_gate signal_gate;

void word_lock(word_lock_t *lock)
{
    signals_hold();
    explore_library_lock(1);
    if (likely(__sync_bool_compare_and_swap(&lock->state, FREE, HELD)))
        return;
    /* If the holder leaves between the exchange and the wait, the word differs and we stay up. */
    while (__atomic_exchange_n(&lock->state, HELD_WITH_SLEEPERS, __ATOMIC_ACQUIRE) != FREE)
        sys_word_wait((uintptr_t)&lock->state, HELD_WITH_SLEEPERS);
}

void word_unlock(word_lock_t *lock)
{
    if (unlikely(__atomic_exchange_n(&lock->state, FREE, __ATOMIC_RELEASE) == HELD_WITH_SLEEPERS))
        sys_word_wake((uintptr_t)&lock->state);
    explore_library_lock(-1);
    signals_release();
}
