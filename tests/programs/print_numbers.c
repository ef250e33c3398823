/* Prints seeded random numbers in many ways. test_c_library.py expects the same text from the
 * host's C library, so everything here means the same on a 64-bit machine. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t state = 88172645463325252ULL;

static uint64_t bits(void)
{
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

static unsigned below(unsigned limit)
{
    return (bits() >> 32) % limit;
}

/* As often short as long, and as often negative as not. */
static uint64_t integer(void)
{
    unsigned shift = below(64);

    return shift % 2 ? ~(bits() >> shift) : bits() >> shift;
}

static double real(void)
{
    static const double edges[] = {0,      -0.0, 0.5,   1.5,      2.5,       0.125,
                                   9.5,    99.5, 1e-4,  1e5,      999.95,    1e23,
                                   5e-324, 1e-5, 1e100, INFINITY, -INFINITY, NAN};
    uint64_t pattern = bits() & ~(1ULL << 52); /* never a NaN, which an x87 may alter */
    int kind = below(4);
    double any;

    memcpy(&any, &pattern, sizeof any);
    if (kind == 0)
        return edges[below(sizeof edges / sizeof *edges)];
    return kind == 1 ? any : (double)((int32_t)pattern % 1000000) / (1 << below(20));
}

/* A format with some of the flags, and perhaps a width and a precision. */
static const char *format_for(const char *flags, const char *size, const char *conversions)
{
    static char format[32];
    char *end = format;

    *end++ = '%';
    for (; *flags; flags++)
        if (below(4) == 0)
            *end++ = *flags;
    if (below(2))
        end += sprintf(end, "%u", 1 + below(24));
    if (below(2))
        end += sprintf(end, ".%u", below(22));
    sprintf(end, "%s%c|", size, conversions[below(strlen(conversions))]);
    printf("%s", format);
    return format;
}

static void print_formats(void)
{
    static const char *const sizes[] = {"hh", "h", ""};
    uint64_t whole = integer();
    double fraction = real();
    const char *size = sizes[below(3)];

    printf(format_for("-+ 0#", "ll", "diuoxX"), whole);
    printf(format_for("-+ 0#", size, "diuoxX"), (int)whole);
    printf(format_for("-+ 0#", "", "feE"), fraction);
    printf(format_for("-+ 0", "", "gG"), fraction);
    printf(format_for("", "L", "eg"), (long double)fraction / 3);
    if (fabs(fraction) > 1e-300) /* C leaves the leading digit of a smaller one open */
        printf(format_for("-+ 0#", "", "aA"), fraction);

    char text[32];

    sprintf(text, "%.17g", fraction);
    printf("%.17g\n", strtod(text, NULL));
}

static void print_arithmetic(void)
{
    uint64_t dividend = integer(), divisor = integer() | 2;
    double x = ((int)below(4000) - 2000) / 64.0, y = (1 + below(640)) / 64.0;

    printf("%llu %llu %lld %lld %d ", (unsigned long long)(dividend / divisor),
           (unsigned long long)(dividend % divisor), (long long)dividend / (long long)divisor,
           (long long)dividend % (long long)divisor, __builtin_popcountll(dividend));
    printf("%g %g %g %g %g %.17g ", floor(x), ceil(x), round(x), fmod(x, y), fmax(x, y), sqrt(y));
    printf("%.11g %.11g %.11g %.11g %.11g ", exp(x), log(y), log10(y), pow(y, x), pow(x, trunc(y)));
    printf("%.11g %.11g %.11g %.11g %.11g\n", sin(x), tan(x), atan2(x, y), acos(x / 32),
           hypot(x, y));
}

int main(void)
{
    for (int i = 0; i < 1000; i++) {
        print_formats();
        print_arithmetic();
    }
    return 0;
}
