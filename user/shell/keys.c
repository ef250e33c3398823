#include "keys.h"

#include <string.h>
#include <system_calls.h>

/* The bytes of one key come together. If nothing follows an ESC this soon, it was that key. */
#define SEQUENCE_GAP (100 * MILLISECOND)

/* What follows ESC and '[' (or 'O'). Terminals disagree about Home and End. */
static const struct {
    const char *text;
    int key;
} sequences[] = {
    {"A", KEY_UP},    {"B", KEY_DOWN}, {"C", KEY_RIGHT}, {"D", KEY_LEFT},    {"H", KEY_HOME},
    {"1~", KEY_HOME}, {"F", KEY_END},  {"4~", KEY_END},  {"3~", KEY_DELETE},
};

static int read_byte(timeout_t timeout)
{
    unsigned char byte;
    int count = sys_read((uintptr_t)&byte, 1, timeout);

    return count == 1 ? byte : count == -E_TIMEOUT ? KEY_TIMEOUT : KEY_END_OF_INPUT;
}

static int read_sequence(void)
{
    char text[8] = "";
    int byte = read_byte(timeout_in(SEQUENCE_GAP));

    if (byte != '[' && byte != 'O')
        return KEY_UNKNOWN;
    for (size_t length = 0; length < sizeof text - 1; length++) {
        byte = read_byte(timeout_in(SEQUENCE_GAP));
        text[length] = (char)byte;
        if (byte < 0 || byte >= '@')
            break;
    }
    for (size_t i = 0; i < ARRAY_SIZE(sequences); i++)
        if (strcmp(text, sequences[i].text) == 0)
            return sequences[i].key;
    return KEY_UNKNOWN;
}

int key_read(timeout_t timeout)
{
    static bool after_return;
    int byte = read_byte(timeout);

    if (byte == '\n' && after_return)
        byte = read_byte(timeout);
    after_return = byte == '\r';
    if (byte == '\033')
        return read_sequence();
    return byte == '\r' ? '\n' : byte == '\177' ? '\b' : byte;
}
