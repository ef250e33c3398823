#include <defs.h>
#include <keyboard.h>
#include <x86.h>

enum { PORT_DATA = 0x60, PORT_STATUS = 0x64, PORT_COMMAND = 0x64 };
enum { STATUS_HAS_DATA = 0x01, STATUS_FROM_MOUSE = 0x20, STATUS_NO_CONTROLLER = 0xff };
enum { COMMAND_SET_MODE = 0x60, MODE_INTERRUPT = 0x01, MODE_NO_MOUSE = 0x20, MODE_SET_1 = 0x40 };

/* A key sends its scan code when pressed, and the same with RELEASED when let go. */
enum { RELEASED = 0x80 };
enum { CONTROL = 0x1d, LEFT_SHIFT = 0x2a, RIGHT_SHIFT = 0x36, CAPS_LOCK = 0x3a };

/* The characters by scan code, a row of keys to a line. */
static const char plain[] = "\0\0331234567890-=\177"
                            "\tqwertyuiop[]\r"
                            "\0asdfghjkl;'`"
                            "\0\\zxcvbnm,./\0"
                            "*\0 ";
static const char shifted[sizeof plain] = "\0\033!@#$%^&*()_+\177"
                                          "\tQWERTYUIOP{}\r"
                                          "\0ASDFGHJKL:\"~"
                                          "\0|ZXCVBNM<>?\0"
                                          "*\0 ";

static const struct {
    uint8_t code;
    char text[5];
} editing_keys[] = {
    {0x48, "\033[A"}, {0x50, "\033[B"}, {0x4d, "\033[C"},  {0x4b, "\033[D"},
    {0x47, "\033[H"}, {0x4f, "\033[F"}, {0x53, "\033[3~"},
};

static bool control, shift, caps_lock;
static const char *unread = ""; /* the rest of an editing key's text */

/* Returns the controller's next scan code, or -1. */
static int next_code(void)
{
    for (;;) {
        uint8_t status = inb(PORT_STATUS);
        if (status == STATUS_NO_CONTROLLER || !(status & STATUS_HAS_DATA))
            return -1;
        uint8_t code = inb(PORT_DATA);
        if (!(status & STATUS_FROM_MOUSE))
            return code;
    }
}

static char character_of(int key)
{
    bool letter = plain[key] >= 'a' && plain[key] <= 'z';

    if (letter && control)
        return (char)(plain[key] - 'a' + 1);
    return (shift != (letter && caps_lock) ? shifted : plain)[key];
}

/* Takes note of one scan code. Returns the character that it types, or 0. */
static char translate(int code)
{
    int key = code & ~RELEASED;
    bool pressed = !(code & RELEASED);

    if (key == CONTROL)
        control = pressed;
    else if (key == LEFT_SHIFT || key == RIGHT_SHIFT)
        shift = pressed;
    else if (code == CAPS_LOCK)
        caps_lock = !caps_lock;
    else if (code < (int)sizeof plain)
        return character_of(code);

    for (size_t i = 0; i < ARRAY_SIZE(editing_keys); i++)
        if (editing_keys[i].code == code)
            unread = editing_keys[i].text;
    return 0;
}

void keyboard_init(void)
{
    while (next_code() >= 0)
        continue;
    outb(PORT_COMMAND, COMMAND_SET_MODE);
    outb(PORT_DATA, MODE_INTERRUPT | MODE_NO_MOUSE | MODE_SET_1);
}

int keyboard_read(void)
{
    while (*unread == '\0') {
        int code = next_code();
        if (code < 0)
            return -1;
        char c = translate(code);
        if (c != 0)
            return c;
    }
    return *unread++;
}
