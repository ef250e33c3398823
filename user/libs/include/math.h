/* The common functions of real numbers. Results outside a function's range are infinities or NaNs;
 * errno is not set. */
#pragma once

#define M_E       2.7182818284590452354
#define M_LN2     0.69314718055994530942
#define M_LN10    2.30258509299404568402
#define M_PI      3.14159265358979323846
#define M_PI_2    1.57079632679489661923
#define M_PI_4    0.78539816339744830962
#define M_SQRT2   1.41421356237309504880
#define M_LOG2E   1.4426950408889634074
#define M_LOG10E  0.43429448190325182765
#define M_1_PI    0.31830988618379067154
#define M_2_PI    0.63661977236758134308
#define M_SQRT1_2 0.70710678118654752440

#define HUGE_VAL  __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()
#define INFINITY  __builtin_inff()
#define NAN       __builtin_nanf("")

#define isnan(x)    __builtin_isnan(x)
#define isinf(x)    __builtin_isinf(x)
#define isfinite(x) __builtin_isfinite(x)
#define isnormal(x) __builtin_isnormal(x)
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
__ONE_ARGUMENT(rint);
__ONE_ARGUMENT(nearbyint);
__ONE_ARGUMENT(cbrt);
__ONE_ARGUMENT(expm1);
__ONE_ARGUMENT(log1p);
__ONE_ARGUMENT(sinh);
__ONE_ARGUMENT(cosh);
__ONE_ARGUMENT(tanh);
__TWO_ARGUMENTS(atan2);
__TWO_ARGUMENTS(pow);
__TWO_ARGUMENTS(hypot);
__TWO_ARGUMENTS(fmod);
__TWO_ARGUMENTS(fmin);
__TWO_ARGUMENTS(fmax);
__TWO_ARGUMENTS(copysign);
__TWO_ARGUMENTS(fdim);

long lround(double);
long lroundf(float);
long long llround(double);
long lrint(double);
double modf(double, double *);
float modff(float, float *);
double frexp(double, int *);
double ldexp(double, int);

/* Declared only. */
__ONE_ARGUMENT(asinh);
__ONE_ARGUMENT(acosh);
__ONE_ARGUMENT(atanh);
__ONE_ARGUMENT(erf);
__ONE_ARGUMENT(erfc);
__ONE_ARGUMENT(lgamma);
__ONE_ARGUMENT(tgamma);
