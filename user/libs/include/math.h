/* The common functions of real numbers. Results outside a function's range are infinities or NaNs;
 * errno is not set. */
#pragma once

#define M_E     2.7182818284590452354
#define M_LN2   0.69314718055994530942
#define M_LN10  2.30258509299404568402
#define M_PI    3.14159265358979323846
#define M_PI_2  1.57079632679489661923
#define M_PI_4  0.78539816339744830962
#define M_SQRT2 1.41421356237309504880

#define HUGE_VAL __builtin_huge_val()
#define INFINITY __builtin_inff()
#define NAN      __builtin_nanf("")

#define isnan(x)    __builtin_isnan(x)
#define isinf(x)    __builtin_isinf(x)
#define isfinite(x) __builtin_isfinite(x)
#define signbit(x)  __builtin_signbit(x)

/* Declares sqrt, sqrtf and sqrtl, and so on. */
#define __ONE_ARGUMENT(name)                                                                       \
    double name(double);                                                                           \
    float name##f(float);                                                                          \
    long double name##l(long double)
#define __TWO_ARGUMENTS(name)                                                                      \
    double name(double, double);                                                                   \
    float name##f(float, float);                                                                   \
    long double name##l(long double, long double)

__ONE_ARGUMENT(fabs);
__ONE_ARGUMENT(floor);
__ONE_ARGUMENT(ceil);
__ONE_ARGUMENT(trunc);
__ONE_ARGUMENT(round);
__ONE_ARGUMENT(sqrt);
__ONE_ARGUMENT(exp);
__ONE_ARGUMENT(exp2);
__ONE_ARGUMENT(log);
__ONE_ARGUMENT(log2);
__ONE_ARGUMENT(log10);
__ONE_ARGUMENT(sin);
__ONE_ARGUMENT(cos);
__ONE_ARGUMENT(tan);
__ONE_ARGUMENT(asin);
__ONE_ARGUMENT(acos);
__ONE_ARGUMENT(atan);
__TWO_ARGUMENTS(atan2);
__TWO_ARGUMENTS(pow);
__TWO_ARGUMENTS(hypot);
__TWO_ARGUMENTS(fmod);
__TWO_ARGUMENTS(fmin);
__TWO_ARGUMENTS(fmax);

long lround(double);
