/* <math.h> on the x87. Each function is worked out in long double, and rounded from there. */
#include <defs.h>
#include <math.h>

#define LOG2_E  1.442695040888963407359924681001892137L
#define LN_2    0.693147180559945309417232121458176568L
#define LOG10_2 0.301029995663981195213738894724493027L
#define TWO_PI  6.283185307179586476925286766559005768L

enum {
    ROUNDING_BITS = 0xc00, /* in the control word */
    INCOMPLETE = 0x400,    /* in the status word, after fprem */
    EXPONENT_MAX = 20000,  /* of 2: beyond any long double */
    EXACT_POWER_MAX = 1024,
};

long double fabsl(long double x)
{
    return __builtin_fabsl(x);
}

long double sqrtl(long double x)
{
    __asm__("fsqrt" : "+t"(x));
    return x;
}

long double truncl(long double x)
{
    uint16_t usual, towards_zero;

    __asm__ volatile("fnstcw %0" : "=m"(usual));
    towards_zero = usual | ROUNDING_BITS;
    __asm__ volatile("fldcw %1; frndint; fldcw %2" : "+t"(x) : "m"(towards_zero), "m"(usual));
    return x;
}

long double floorl(long double x)
{
    long double whole = truncl(x);

    return whole > x ? whole - 1 : whole;
}

long double ceill(long double x)
{
    return -floorl(-x);
}

long double roundl(long double x)
{
    long double whole = truncl(x);

    return fabsl(x - whole) >= 0.5L ? whole + __builtin_copysignl(1, x) : whole;
}

long lround(double x)
{
    return (long)roundl(x);
}

long lroundf(float x)
{
    return lround(x);
}

long long llround(double x)
{
    return (long long)roundl(x);
}

long double rintl(long double x)
{
    __asm__("frndint" : "+t"(x));
    return x;
}

long double nearbyintl(long double x)
{
    return rintl(x);
}

long lrint(double x)
{
    return (long)rintl(x);
}

long double copysignl(long double x, long double sign)
{
    return __builtin_copysignl(x, sign);
}

double modf(double x, double *whole)
{
    *whole = trunc(x);
    return copysign(isinf(x) ? 0 : x - *whole, x);
}

float modff(float x, float *whole)
{
    *whole = truncf(x);
    return (float)modf(x, &(double){0});
}

/* x times 2 to the power of a whole number. */
static long double scale(long double x, long double exponent)
{
    __asm__("fscale" : "+t"(x) : "u"(exponent));
    return x;
}

double ldexp(double x, int exponent)
{
    volatile double result = (double)scale(x, exponent);

    return result;
}

double frexp(double x, int *exponent)
{
    long double significand, power;

    *exponent = 0;
    if (x == 0 || !isfinite(x))
        return x;
    __asm__("fxtract" : "=t"(significand), "=u"(power) : "0"((long double)x));
    *exponent = (int)power + 1;
    return (double)(significand / 2);
}

long double fdiml(long double x, long double y)
{
    return x <= y ? 0 : x - y;
}

long double fmodl(long double x, long double y)
{
    for (uint16_t status;;) {
        __asm__("fprem; fnstsw %1" : "+t"(x), "=a"(status) : "u"(y));
        if (!(status & INCOMPLETE))
            return x;
    }
}

long double fminl(long double x, long double y)
{
    return x < y || isnan(y) ? x : y;
}

long double fmaxl(long double x, long double y)
{
    return x > y || isnan(y) ? x : y;
}

long double hypotl(long double x, long double y)
{
    return sqrtl(x * x + y * y);
}

long double log2l(long double x)
{
    __asm__("fyl2x" : "+t"(x) : "u"(1.0L) : "st(1)");
    return x;
}

long double logl(long double x)
{
    return log2l(x) * LN_2;
}

long double log10l(long double x)
{
    return log2l(x) * LOG10_2;
}

long double exp2l(long double x)
{
    if (fabsl(x) > EXPONENT_MAX)
        return x > 0 ? INFINITY : 0;

    long double whole = truncl(x), power = x - whole;

    __asm__("f2xm1" : "+t"(power));
    return scale(power + 1, whole);
}

long double expl(long double x)
{
    return exp2l(x * LOG2_E);
}

long double expm1l(long double x)
{
    long double power = x * LOG2_E;

    if (!(fabsl(power) < 1))
        return exp2l(power) - 1;
    __asm__("f2xm1" : "+t"(power));
    return power;
}

long double log1pl(long double x)
{
    if (!(fabsl(x) < 0.25L))
        return logl(1 + x);
    __asm__("fyl2xp1" : "+t"(x) : "u"(LN_2) : "st(1)");
    return x;
}

long double sinhl(long double x)
{
    return (expm1l(x) - expm1l(-x)) / 2;
}

long double coshl(long double x)
{
    return (expl(x) + expl(-x)) / 2;
}

long double tanhl(long double x)
{
    long double fall = expm1l(-2 * fabsl(x));

    return copysignl(fall / (2 + fall), x);
}

long double cbrtl(long double x)
{
    return copysignl(exp2l(log2l(fabsl(x)) / 3), x);
}

/* Exact whenever the result can be, so that (int)pow(10, 2) is 100. */
static long double power_by_squaring(long double x, unsigned n)
{
    long double result = 1;

    for (; n > 0; n /= 2, x *= x)
        if (n % 2)
            result *= x;
    return result;
}

long double powl(long double x, long double y)
{
    bool whole = y == truncl(y);

    if (whole && fabsl(y) <= EXACT_POWER_MAX)
        return y < 0 ? 1 / power_by_squaring(x, -y) : power_by_squaring(x, y);
    if (x < 0 && !whole)
        return NAN;

    long double magnitude = fabsl(x) == 1 ? 1 : exp2l(y * log2l(fabsl(x)));

    return signbit(x) && fabsl(fmodl(y, 2)) == 1 ? -magnitude : magnitude;
}

/* fsin and fcos give up on a larger angle. */
static long double reduce(long double angle)
{
    return fabsl(angle) < 0x1p63L ? angle : fmodl(angle, TWO_PI);
}

long double sinl(long double x)
{
    x = reduce(x);
    __asm__("fsin" : "+t"(x));
    return x;
}

long double cosl(long double x)
{
    x = reduce(x);
    __asm__("fcos" : "+t"(x));
    return x;
}

long double tanl(long double x)
{
    return sinl(x) / cosl(x);
}

long double atan2l(long double y, long double x)
{
    __asm__("fpatan" : "+t"(x) : "u"(y) : "st(1)");
    return x;
}

long double atanl(long double x)
{
    return atan2l(x, 1);
}

long double asinl(long double x)
{
    return atan2l(x, sqrtl((1 - x) * (1 + x)));
}

long double acosl(long double x)
{
    return atan2l(sqrtl((1 - x) * (1 + x)), x);
}

/* Defines `name`, of a narrower type. `volatile` makes the x87 really round to it. */
#define NARROW(type, name, parameters, call)                                                       \
    type name parameters                                                                           \
    {                                                                                              \
        volatile type result = (type)(call);                                                       \
        return result;                                                                             \
    }
#define ONE_ARGUMENT(name)                                                                         \
    NARROW(double, name, (double x), name##l(x)) NARROW(float, name##f, (float x), name##l(x))
#define TWO_ARGUMENTS(name)                                                                        \
    NARROW(double, name, (double x, double y), name##l(x, y))                                      \
    NARROW(float, name##f, (float x, float y), name##l(x, y))

ONE_ARGUMENT(fabs)
ONE_ARGUMENT(floor)
ONE_ARGUMENT(ceil)
ONE_ARGUMENT(trunc)
ONE_ARGUMENT(round)
ONE_ARGUMENT(sqrt)
ONE_ARGUMENT(exp)
ONE_ARGUMENT(exp2)
ONE_ARGUMENT(log)
ONE_ARGUMENT(log2)
ONE_ARGUMENT(log10)
ONE_ARGUMENT(sin)
ONE_ARGUMENT(cos)
ONE_ARGUMENT(tan)
ONE_ARGUMENT(asin)
ONE_ARGUMENT(acos)
ONE_ARGUMENT(atan)
ONE_ARGUMENT(rint)
ONE_ARGUMENT(nearbyint)
ONE_ARGUMENT(cbrt)
ONE_ARGUMENT(expm1)
ONE_ARGUMENT(log1p)
ONE_ARGUMENT(sinh)
ONE_ARGUMENT(cosh)
ONE_ARGUMENT(tanh)
TWO_ARGUMENTS(atan2)
TWO_ARGUMENTS(pow)
TWO_ARGUMENTS(hypot)
TWO_ARGUMENTS(fmod)
TWO_ARGUMENTS(fmin)
TWO_ARGUMENTS(fmax)
TWO_ARGUMENTS(copysign)
TWO_ARGUMENTS(fdim)
