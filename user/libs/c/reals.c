/* Real numbers from decimal text. The work is done in long double, whose eleven spare bits leave a
 * double right unless the number is all but halfway between two. */
#include <ctype.h>
#include <defs.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum { EXPONENT_MAX = 100000 };

/* Reads "e-12", if that is what comes next. */
static long parse_exponent(const char **at)
{
    const char *text = *at;
    long exponent = 0;

    if (tolower(*text++) != 'e')
        return 0;

    bool negative = *text == '-';

    if (negative || *text == '+')
        text++;
    for (; isdigit(*text); *at = ++text)
        if (exponent < EXPONENT_MAX)
            exponent = exponent * 10 + (*text - '0');
    return negative ? -exponent : exponent;
}

static long double parse_digits(const char **at)
{
    uint64_t digits = 0;
    long exponent = 0;

    for (bool in_fraction = false; isdigit(**at) || (**at == '.' && !in_fraction); ++*at) {
        if (**at == '.') {
            in_fraction = true;
        } else if (digits < UINT64_MAX / 10) {
            digits = digits * 10 + (**at - '0');
            exponent -= in_fraction;
        } else {
            exponent += !in_fraction;
        }
    }
    exponent += parse_exponent(at);
    if (digits == 0)
        return 0;

    /* Small powers of ten are exact and their inverses are not, so divide. */
    long double value = exponent < 0 ? digits / powl(10, -exponent) : digits * powl(10, exponent);

    if (value == 0 || isinf(value))
        errno = ERANGE;
    return value;
}

static bool skip_word(const char **at, const char *word, size_t length)
{
    bool found = strncasecmp(*at, word, length) == 0;

    if (found)
        *at += length;
    return found;
}

long double strtold(const char *text, char **end)
{
    const char *at = text;
    long double value = 0;

    while (isspace(*at))
        at++;

    bool negative = *at == '-';

    if (negative || *at == '+')
        at++;
    if (skip_word(&at, "infinity", 8) || skip_word(&at, "inf", 3))
        value = INFINITY;
    else if (skip_word(&at, "nan", 3))
        value = NAN;
    else if (isdigit(at[*at == '.']))
        value = parse_digits(&at);
    else
        at = text;
    if (end)
        *end = (char *)at;
    return negative && at != text ? -value : value;
}

static void check_range(long double exact, long double narrowed)
{
    if (narrowed != exact && (narrowed == 0 || isinf(narrowed)))
        errno = ERANGE;
}

/* `volatile` makes the x87 really round to the narrower type. */
double strtod(const char *text, char **end)
{
    long double exact = strtold(text, end);
    volatile double value = (double)exact;

    check_range(exact, value);
    return value;
}

float strtof(const char *text, char **end)
{
    long double exact = strtold(text, end);
    volatile float value = (float)exact;

    check_range(exact, value);
    return value;
}

double atof(const char *text)
{
    return strtod(text, NULL);
}
