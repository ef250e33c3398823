/* assert and panic, for the kernel and for user programs. Like the standard header, this one may be
 * included again after NDEBUG has changed, and it declares no names that a program might want. */
#undef assert

void syncore_assertion_failed(const char *) __attribute__((__noreturn__, __cold__));
void syncore_panic(const char *, ...)
    __attribute__((__noreturn__, __cold__, __format__(__printf__, 1, 2)));

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : syncore_assertion_failed(#condition))
#endif

#ifndef static_assert
#define static_assert(condition, ...) _Static_assert(condition, "" __VA_ARGS__)
#endif

#if defined(KERNEL) && !defined(panic)
#define panic(...) syncore_panic(__VA_ARGS__)
#endif
