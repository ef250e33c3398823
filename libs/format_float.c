/* printf's floating-point conversions.
 *
 * Every binary fraction has a finite decimal expansion: m / 2^k = m * 5^k / 10^k. We work that out
 * in full and then round it, half to even, so each digit printed is right. Only integers are used,
 * which lets the kernel print a double without touching the floating-point unit. */
#include <format_field.h>
#include <string.h>

/* A finite one is mantissa * 2^exponent. */
struct binary {
    uint64_t mantissa;
    int exponent;
    bool negative, finite;
};

enum { LIMB_DIGITS = 9, LIMB = 1000000000 };

/* An integer in base LIMB, lowest limb first, divided by 10^scale. */
struct decimal {
    uint32_t *limbs;
    int count, scale;
};

static const uint32_t powers_of_ten[LIMB_DIGITS] = {
    1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000,
};

static struct binary take_double(va_list *arguments)
{
    uint64_t bits = va_arg(*arguments, uint64_t), one = (uint64_t)1 << 52;
    int biased = (int)(bits >> 52) & 0x7ff;
    bool finite = biased != 0x7ff;

    return (struct binary){bits % one + (biased && finite ? one : 0), (biased ? biased : 1) - 1075,
                           bits >> 63, finite};
}

static struct binary take_long_double(va_list *arguments)
{
    uint64_t mantissa = va_arg(*arguments, uint64_t);
    uint16_t top = va_arg(*arguments, unsigned);
    int biased = top & 0x7fff;
    bool finite = biased != 0x7fff;

    return (struct binary){finite ? mantissa : mantissa << 1, (biased ? biased : 1) - 16446,
                           top >> 15, finite};
}

/* Multiplies the limbs from `first` up by `factor`, and adds `carry` to them. */
static void multiply_add(struct decimal *number, int first, uint32_t factor, uint64_t carry)
{
    for (int i = first; i < number->count || carry; i++) {
        if (i == number->count)
            number->limbs[number->count++] = 0;
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = carry % LIMB;
        carry /= LIMB;
    }
}

static void expand(struct decimal *number, struct binary value)
{
    uint32_t base = value.exponent < 0 ? 5 : 2;

    number->scale = value.exponent < 0 ? -value.exponent : 0;
    multiply_add(number, 0, 1, value.mantissa);
    for (int left = __builtin_abs(value.exponent); left > 0;) {
        uint32_t factor = 1;

        for (; left > 0 && factor <= UINT32_MAX / 5; left--)
            factor *= base;
        multiply_add(number, 0, factor, 0);
    }
}

/* The digit that is worth 10^power. */
static unsigned digit_at(const struct decimal *number, int power)
{
    int place = power + number->scale;

    if (place < 0 || place / LIMB_DIGITS >= number->count)
        return 0;
    return number->limbs[place / LIMB_DIGITS] / powers_of_ten[place % LIMB_DIGITS] % 10;
}

/* The power of the leading digit; 0 for zero. */
static int leading_power(const struct decimal *number)
{
    for (int power = number->count * LIMB_DIGITS - number->scale; power >= -number->scale; power--)
        if (digit_at(number, power))
            return power;
    return 0;
}

/* Rounds to a multiple of 10^power. The digits below that are left as they were. */
static void round_at(struct decimal *number, int power)
{
    unsigned next = digit_at(number, power - 1);
    bool up = next > 5 || (next == 5 && digit_at(number, power) % 2);
    int place = power + number->scale;

    for (int lower = power - 2; next == 5 && !up && lower >= -number->scale; lower--)
        up = digit_at(number, lower) != 0;
    if (up)
        multiply_add(number, place / LIMB_DIGITS, 1, powers_of_ten[place % LIMB_DIGITS]);
}

/* Writes the digits down to 10^unit, a point, `decimals` more digits, and the suffix. */
static void write_digits(struct field *field, const struct decimal *number, int unit, int decimals,
                         const char *suffix)
{
    int leading = leading_power(number), first = leading > unit ? leading : unit;
    bool point = decimals > 0 || field->alternate;
    int suffix_length = (int)strlen(suffix);
    int spaces =
        field_open(field, field->plus, first - unit + 1 + point + decimals + suffix_length);

    for (int power = first; power >= unit - decimals; power--) {
        field_repeat(field, field_digit(field, digit_at(number, power)), 1);
        field_repeat(field, '.', point && power == unit);
    }
    field_write(field, suffix, suffix_length);
    field_repeat(field, ' ', spaces);
}

/* %e, %f and %g. */
static void write_decimal(struct field *field, struct binary value)
{
    /* A factor of 5 adds less than 1/12 of a limb. A double needs at most 400 bytes. */
    uint32_t limbs[__builtin_abs(value.exponent) / 12 + 5];
    struct decimal number = {.limbs = limbs};
    char style = (char)(field->conversion | 0x20), suffix[8] = "";
    int decimals = field->precision < 0 ? 6 : field->precision;

    expand(&number, value);
    if (style == 'g' && decimals > 0)
        decimals--;
    round_at(&number, (style == 'f' ? 0 : leading_power(&number)) - decimals);

    int unit = style == 'f' ? 0 : leading_power(&number);

    if (style == 'g' && unit >= -4 && unit <= decimals) {
        decimals -= unit;
        unit = 0;
    } else if (style != 'f') {
        snprintf(suffix, sizeof suffix, "%c%+03d", field_is_upper_case(field) ? 'E' : 'e', unit);
    }
    if (style == 'g' && !field->alternate)
        while (decimals > 0 && digit_at(&number, unit - decimals) == 0)
            decimals--;
    write_digits(field, &number, unit, decimals, suffix);
}

/* Rounds the binary fraction to `digits` hexadecimal places. Returns what carries out of it. */
static int round_fraction(uint64_t *fraction, int digits)
{
    uint64_t half = (uint64_t)1 << (63 - 4 * digits), dropped = *fraction & (2 * half - 1);
    bool odd = digits == 0 || (*fraction & 2 * half);

    *fraction -= dropped;
    if (dropped < half || (dropped == half && !odd))
        return 0;
    *fraction += 2 * half;
    return *fraction == 0;
}

/* %a. */
static void write_hexadecimal(struct field *field, struct binary value)
{
    int shift = value.mantissa ? __builtin_clzll(value.mantissa) : 63;
    uint64_t fraction = value.mantissa << shift << 1;
    int whole = value.mantissa != 0, digits = field->precision;
    bool upper = field_is_upper_case(field);
    char prefix[4], suffix[8];

    if (digits < 0)
        digits = fraction ? 16 - __builtin_ctzll(fraction) / 4 : 0;
    else if (digits < 16)
        whole += round_fraction(&fraction, digits);
    snprintf(prefix, sizeof prefix, "%s0%c", field->plus, upper ? 'X' : 'x');

    int suffix_length =
        snprintf(suffix, sizeof suffix, "%c%+d", upper ? 'P' : 'p', value.exponent + 63 - shift);
    bool point = digits > 0 || field->alternate;
    int spaces = field_open(field, prefix, 1 + point + digits + suffix_length);

    field_repeat(field, field_digit(field, whole), 1);
    field_repeat(field, '.', point);
    for (; digits > 0; digits--, fraction <<= 4)
        field_repeat(field, field_digit(field, fraction >> 60), 1);
    field_write(field, suffix, suffix_length);
    field_repeat(field, ' ', spaces);
}

static void write_not_finite(struct field *field, bool is_nan)
{
    static const char names[2][2][4] = {{"inf", "INF"}, {"nan", "NAN"}};

    field->zeros = false;
    int spaces = field_open(field, field->plus, 3);

    field_write(field, names[is_nan][field_is_upper_case(field)], 3);
    field_repeat(field, ' ', spaces);
}

void format_float(struct field *field, va_list *arguments)
{
    struct binary value = field->long_double ? take_long_double(arguments) : take_double(arguments);

    if (value.negative)
        field->plus = "-";
    if (value.mantissa == 0)
        value.exponent = 0;
    if (!value.finite)
        write_not_finite(field, value.mantissa != 0);
    else if (field->conversion == 'a' || field->conversion == 'A')
        write_hexadecimal(field, value);
    else
        write_decimal(field, value);
}
