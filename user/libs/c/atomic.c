/* What gcc calls for `+=` on an _Atomic float or double, to raise the exceptions of the attempt
 * that succeeded. It adds them to the x87's status word. */
#include <defs.h>

void __atomic_feraiseexcept(int exceptions)
{
    enum { STATUS_WORD = 1, EXCEPTION_FLAGS = 0x3f };
    uint32_t environment[7];

    __asm__ volatile("fnstenv %0" : "=m"(environment));
    environment[STATUS_WORD] |= exceptions & EXCEPTION_FLAGS;
    __asm__ volatile("fldenv %0" : : "m"(environment));
}
