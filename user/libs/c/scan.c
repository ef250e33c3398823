/* The scanf family. A number is gathered a character at a time, and then given to strtoull or
 * strtold: a stream can take back only one character, so we cannot let them find its end. */
#include <c/stream.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { TOKEN_MAX = 127 };

struct scanner {
    const char *text; /* NULL for a stream */
    const struct stream_use *use;
    int consumed;
    bool ended; /* the input ran out before a field could begin */

    /* The present field. */
    int width; /* how many more characters it may take */
    char size; /* h, l or L; H for hh and L for ll */
    void *target;
    char token[TOKEN_MAX + 1];
    int token_length;
};

static int peek(const struct scanner *scanner)
{
    if (!scanner->text)
        return stream_unget(scanner->use, stream_get(scanner->use));
    return scanner->text[scanner->consumed] ? (uint8_t)scanner->text[scanner->consumed] : EOF;
}

static char take(struct scanner *scanner)
{
    int character = scanner->text ? scanner->text[scanner->consumed] : stream_get(scanner->use);

    scanner->consumed++;
    return (char)character;
}

static void skip_space(struct scanner *scanner)
{
    while (isspace(peek(scanner)))
        take(scanner);
}

/* Adds the next character to the token, if it is in the set. Letters in the set are lower case. */
static bool accept(struct scanner *scanner, const char *set)
{
    if (scanner->token_length == scanner->width || scanner->token_length == TOKEN_MAX)
        return false;

    int character = peek(scanner);

    if (character <= 0 || !strchr(set, tolower(character)))
        return false;
    scanner->token[scanner->token_length++] = take(scanner);
    scanner->token[scanner->token_length] = '\0';
    return true;
}

static bool accept_digits(struct scanner *scanner, int base)
{
    static const char digits[] = "fedcba9876543210";
    bool any = false;

    while (accept(scanner, &digits[16 - base]))
        any = true;
    return any;
}

static void store_integer(const struct scanner *scanner, uint64_t value)
{
    size_t size = sizeof(int);

    if (scanner->size == 'H' || scanner->size == 'h')
        size = scanner->size == 'H' ? sizeof(char) : sizeof(short);
    else if (scanner->size == 'L' || scanner->size == 'j' || scanner->size == 'q')
        size = sizeof(long long);
    if (scanner->target)
        memcpy(scanner->target, &value, size);
}

static bool scan_integer(struct scanner *scanner, int base)
{
    accept(scanner, "+-");

    bool zero = accept(scanner, "0");

    if (zero && (base == 0 || base == 16) && accept(scanner, "x"))
        base = 16;
    else if (base == 0)
        base = zero ? 8 : 10;
    if (!accept_digits(scanner, base) && !zero)
        return false;
    store_integer(scanner, strtoull(scanner->token, NULL, base));
    return true;
}

static bool accept_word(struct scanner *scanner, const char *word)
{
    while (*word && accept(scanner, (char[]){*word, '\0'}))
        word++;
    return !*word;
}

static bool scan_real(struct scanner *scanner)
{
    accept(scanner, "+-");
    if (accept_word(scanner, "inf")) {
        accept_word(scanner, "inity");
    } else if (!accept_word(scanner, "nan")) {
        bool whole = accept_digits(scanner, 10);
        bool fraction = accept(scanner, ".") && accept_digits(scanner, 10);

        if ((whole || fraction) && accept(scanner, "e")) {
            accept(scanner, "+-");
            accept_digits(scanner, 10);
        }
    }

    char *end;
    long double value = strtold(scanner->token, &end);

    if (end == scanner->token || !scanner->target)
        return end != scanner->token;
    if (scanner->size == 'L')
        *(long double *)scanner->target = value;
    else if (scanner->size == 'l')
        *(double *)scanner->target = (double)value;
    else
        *(float *)scanner->target = (float)value;
    return true;
}

/* `set` is at the [ of a format, or at the letter s or c. Returns the last character of it. */
static const char *end_of_set(const char *set)
{
    if (*set != '[')
        return set;

    const char *first = set + 1 + (set[1] == '^');
    const char *close = *first ? strchr(first + 1, ']') : NULL; /* a leading ] is a member */

    return close ? close : set + strlen(set) - 1;
}

static bool is_in_set(const char *set, int character)
{
    if (*set != '[')
        return *set == 'c' || !isspace(character);

    bool inverted = set[1] == '^';
    const uint8_t *end = (const uint8_t *)end_of_set(set);

    for (const uint8_t *at = (const uint8_t *)set + 1 + inverted; at < end; at++) {
        int low = *at;

        if (at[1] == '-' && at + 2 < end)
            at += 2;
        if (character >= low && character <= *at)
            return !inverted;
    }
    return inverted;
}

static bool scan_characters(struct scanner *scanner, const char *set)
{
    char *target = scanner->target;
    int length = 0;

    for (; length < scanner->width && peek(scanner) != EOF && is_in_set(set, peek(scanner));
         length++) {
        char character = take(scanner);

        if (target)
            target[length] = character;
    }
    if (target && length > 0 && *set != 'c')
        target[length] = '\0';
    return length > 0;
}

static bool scan_literal(struct scanner *scanner, char expected)
{
    int character = peek(scanner);

    scanner->ended = character == EOF;
    if (character == (uint8_t)expected)
        take(scanner);
    return character == (uint8_t)expected;
}

static bool scan_field(struct scanner *scanner, const char *conversion)
{
    if (*conversion == 'n') {
        store_integer(scanner, scanner->consumed);
        return true;
    }
    if (*conversion != 'c' && *conversion != '[')
        skip_space(scanner);
    scanner->ended = peek(scanner) == EOF;
    if (scanner->ended)
        return false;
    if (*conversion == '%')
        return scan_literal(scanner, '%');
    if (strchr("sc[", *conversion))
        return scan_characters(scanner, conversion);
    if (strchr("aAeEfFgG", *conversion))
        return scan_real(scanner);
    if (strchr("xXp", *conversion))
        return scan_integer(scanner, 16);
    if (strchr("du", *conversion))
        return scan_integer(scanner, 10);
    return strchr("oi", *conversion) && scan_integer(scanner, *conversion == 'o' ? 8 : 0);
}

/* Reads a field's width and size, and returns where its conversion is. */
static const char *parse_field(struct scanner *scanner, const char *at)
{
    scanner->token[scanner->token_length = 0] = '\0';
    scanner->size = '\0';
    for (scanner->width = 0; isdigit(*at); at++)
        scanner->width = scanner->width * 10 + (*at - '0');
    for (; *at && strchr("hlLjqzt", *at); at++)
        scanner->size = (char)(scanner->size == *at ? toupper(*at) : *at);
    if (scanner->width <= 0)
        scanner->width = *at == 'c' ? 1 : INT32_MAX;
    return at;
}

static int scan(const char *text, const struct stream_use *use, const char *format,
                va_list arguments)
{
    struct scanner scanner = {.text = text, .use = use};
    int assigned = 0;

    for (const char *at = format; *at; at++) {
        if (isspace(*at)) {
            skip_space(&scanner);
        } else if (*at == '%') {
            bool discard = at[1] == '*';

            at = parse_field(&scanner, at + 1 + discard);
            scanner.target = discard || !*at || *at == '%' ? NULL : va_arg(arguments, void *);
            if (!*at || !scan_field(&scanner, at))
                break;
            assigned += scanner.target && *at != 'n';
            at = end_of_set(at);
        } else if (!scan_literal(&scanner, *at)) {
            break;
        }
    }
    return scanner.ended && assigned == 0 ? EOF : assigned;
}

int vsscanf(const char *text, const char *format, va_list arguments)
{
    for (const volatile char *end = text; end && *end; end++) /* Linux's reads it all, first */
        continue;
    return scan(text ? text : "", NULL, format, arguments);
}

int vfscanf(FILE *stream, const char *format, va_list arguments)
{
    USING(stream);

    return stream_turn(&use, true) ? scan(NULL, &use, format, arguments) : EOF;
}

int vscanf(const char *format, va_list arguments)
{
    return vfscanf(stdin, format, arguments);
}

int sscanf(const char *text, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vsscanf(text, format, arguments));
}

int fscanf(FILE *stream, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vfscanf(stream, format, arguments));
}

int scanf(const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vscanf(format, arguments));
}
