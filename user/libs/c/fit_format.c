/* On x86-64, `long`, `size_t` and `uint64_t` are all 64 bits wide, and one format serves for all.
 * Here they differ, and a wrong width would spoil every later argument too. So a call whose format
 * may not fit is compiled to pass it through here: see tools/syncore_tool/build/formats.py. */
#include <defs.h>
#include <string.h>

enum { ARGUMENTS_KNOWN = 32 };

const char *__fit_format(char *copy, size_t room, const char *format, uint32_t wide,
                         uint32_t narrow, int is_for_scanf);

static size_t span(const char *text, const char *set)
{
    size_t length = 0;

    while (text[length] && strchr(set, text[length]))
        length++;
    return length;
}

/* Returns `format`, or a copy with the sizes that the arguments really have. In `wide` and `narrow`
 * there is a bit for each argument that is known to have 64 bits, or 32. */
const char *__fit_format(char *copy, size_t room, const char *format, uint32_t wide,
                         uint32_t narrow, int is_for_scanf)
{
    char *to = copy;
    int argument = 0;

    if (!format || 2 * strlen(format) >= room)
        return format;
    for (const char *at = format; (*to++ = *at);) {
        if (*at++ != '%')
            continue;
        bool is_skipped = is_for_scanf && *at == '*';

        for (size_t left = span(at, "-+ #'.*0123456789"); left > 0; left--)
            argument += (*to++ = *at++) == '*' && !is_for_scanf;

        size_t size = span(at, "lLjqzt");
        char conversion = at[size];
        uint32_t bit = argument < ARGUMENTS_KNOWN && !is_skipped ? 1U << argument : 0;

        if (conversion && strchr("diouxX", conversion) && ((wide | narrow) & bit) &&
            (size > 0 || !is_for_scanf)) {
            *to++ = wide & bit ? 'j' : 'l';
            at += size;
        } else if (conversion == '%') {
            *to++ = *at++;
        }
        argument += !is_skipped && conversion != '%' && (conversion != 'm' || is_for_scanf);
    }
    return copy;
}
