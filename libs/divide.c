/* The integer routines that gcc calls where a 32-bit x86 has no instruction. They usually come from
 * libgcc, which a 64-bit host need not have for this target. */
#include <defs.h>

/* Divides in one instruction. The quotient must fit in 32 bits. */
static uint32_t divide_narrow(uint64_t dividend, uint32_t divisor)
{
    uint32_t quotient = (uint32_t)dividend, high = dividend >> 32;

    __asm__("divl %2" : "+a"(quotient), "+d"(high) : "rm"(divisor) : "cc");
    return quotient;
}

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor)
{
    if (divisor >> 32 == 0) { /* long division, with two digits in base 2^32 */
        uint32_t high = divide_narrow(dividend >> 32, divisor);
        uint64_t rest = dividend - ((uint64_t)(high * (uint32_t)divisor) << 32);

        return (uint64_t)high << 32 | divide_narrow(rest, divisor);
    }

    /* Dividing by the top 32 bits of the divisor gives the quotient, or one more. */
    int shift = __builtin_clz(divisor >> 32);
    uint64_t guess = divide_narrow(dividend >> 1, divisor << shift >> 32) >> (31 - shift);

    if (guess > 0)
        guess--;
    return guess + (dividend - guess * divisor >= divisor);
}

uint64_t __umoddi3(uint64_t dividend, uint64_t divisor)
{
    return dividend - __udivdi3(dividend, divisor) * divisor;
}

uint64_t __udivmoddi4(uint64_t dividend, uint64_t divisor, uint64_t *remainder)
{
    uint64_t quotient = __udivdi3(dividend, divisor);

    if (remainder)
        *remainder = dividend - quotient * divisor;
    return quotient;
}

static uint64_t magnitude(int64_t value)
{
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

int64_t __divmoddi4(int64_t dividend, int64_t divisor, int64_t *remainder)
{
    uint64_t quotient = __udivdi3(magnitude(dividend), magnitude(divisor));

    if ((dividend < 0) != (divisor < 0))
        quotient = -quotient;
    if (remainder)
        *remainder = (int64_t)(dividend - quotient * divisor);
    return (int64_t)quotient;
}

int64_t __divdi3(int64_t dividend, int64_t divisor)
{
    return __divmoddi4(dividend, divisor, NULL);
}

int64_t __moddi3(int64_t dividend, int64_t divisor)
{
    int64_t remainder;

    __divmoddi4(dividend, divisor, &remainder);
    return remainder;
}

int __popcountdi2(uint64_t bits)
{
    int count = 0;

    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

int __popcountsi2(uint32_t bits)
{
    return __popcountdi2(bits);
}

int __ctzdi2(uint64_t bits)
{
    return (uint32_t)bits ? __builtin_ctz(bits) : 32 + __builtin_ctz(bits >> 32);
}

int __ffsdi2(uint64_t bits)
{
    return bits ? __ctzdi2(bits) + 1 : 0;
}
