/* Integers from text, and the small arithmetic of <stdlib.h>. */
#include <ctype.h>
#include <defs.h>
#include <errno.h>
#include <explore_hints.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

enum { BASE_MAX = 36 };

struct integer {
    uint64_t magnitude;
    bool negative, too_large;
};

static int digit_value(char digit)
{
    if (isdigit(digit))
        return digit - '0';
    return isalpha(digit) ? tolower(digit) - 'a' + 10 : BASE_MAX;
}

static struct integer parse(const char *text, char **end, int base)
{
    struct integer number = {0};
    const char *at = text, *after = text;

    while (isspace(*at))
        at++;
    if (*at == '+' || *at == '-')
        number.negative = *at++ == '-';
    if ((base == 0 || base == 16) && at[0] == '0' && tolower(at[1]) == 'x' && isxdigit(at[2])) {
        at += 2;
        base = 16;
    } else if (base == 0) {
        base = *at == '0' ? 8 : 10;
    } else if (base < 2 || base > BASE_MAX) {
        errno = EINVAL;
        base = 0; /* in which there are no digits */
    }
    for (; digit_value(*at) < base; after = ++at)
        if (__builtin_mul_overflow(number.magnitude, base, &number.magnitude) ||
            __builtin_add_overflow(number.magnitude, digit_value(*at), &number.magnitude))
            number.too_large = true;
    if (end)
        *end = (char *)after;
    return number;
}

static uint64_t to_unsigned(struct integer number, uint64_t largest)
{
    if (number.too_large || number.magnitude > largest) {
        if (!number.too_large && largest <= ULONG_MAX)
            explore_caveat("the program read a number that fits in a `long` on x86-64, but not in "
                           "the 32 bits that it has here");
        errno = ERANGE;
        return largest;
    }
    return number.negative ? -number.magnitude : number.magnitude;
}

static int64_t to_signed(struct integer number, uint64_t largest)
{
    bool negative = number.negative;

    number.negative = false;

    uint64_t magnitude = to_unsigned(number, largest + negative);

    return (int64_t)(negative ? -magnitude : magnitude);
}

unsigned long long strtoull(const char *text, char **end, int base)
{
    return to_unsigned(parse(text, end, base), ULLONG_MAX);
}

unsigned long strtoul(const char *text, char **end, int base)
{
    return to_unsigned(parse(text, end, base), ULONG_MAX);
}

long long strtoll(const char *text, char **end, int base)
{
    return to_signed(parse(text, end, base), LLONG_MAX);
}

long strtol(const char *text, char **end, int base)
{
    return (long)to_signed(parse(text, end, base), LONG_MAX);
}

long long atoll(const char *text)
{
    return strtoll(text, NULL, 10);
}

long atol(const char *text)
{
    return strtol(text, NULL, 10);
}

int atoi(const char *text)
{
    return (int)atoll(text);
}

int abs(int value)
{
    return value < 0 ? -value : value;
}

long labs(long value)
{
    return abs(value);
}

long long llabs(long long value)
{
    return value < 0 ? -value : value;
}

div_t div(int dividend, int divisor)
{
    return (div_t){dividend / divisor, dividend % divisor};
}

ldiv_t ldiv(long dividend, long divisor)
{
    return (ldiv_t){dividend / divisor, dividend % divisor};
}

lldiv_t lldiv(long long dividend, long long divisor)
{
    return (lldiv_t){dividend / divisor, dividend % divisor};
}

intmax_t strtoimax(const char *text, char **end, int base)
{
    return strtoll(text, end, base);
}

uintmax_t strtoumax(const char *text, char **end, int base)
{
    return strtoull(text, end, base);
}
