#include <defs.h>
#include <vga.h>
#include <x86.h>

enum { COLUMNS = 80, ROWS = 25, CELLS = COLUMNS * ROWS, TAB_STOP = 8 };
enum { PORT_MISC_OUTPUT = 0x3cc, PORT_INDEX = 0x3d4, PORT_DATA = 0x3d5 };
enum { CURSOR_SHAPE = 0x0a, CURSOR_HIGH = 0x0e, CURSOR_LOW = 0x0f };
enum { CURSOR_UNDERLINE = 0x0d, CURSOR_HIDDEN = 0x20 };

/* A cell is a character in its low byte, and its colours in the high one. */
#define CELL ((volatile uint16_t *)0xb8000)
enum { FOREGROUND = 0x07, BRIGHT = 0x08, BACKGROUND = 0x70, GREY_ON_BLACK = 0x07 };

static bool present;
static int row, column; /* column == COLUMNS: the row is full, and the next character wraps */
static uint8_t colours;

/* A control sequence is ESC, '[', numbers with ';' between them, and a letter. */
static enum { IN_TEXT, AFTER_ESCAPE, IN_SEQUENCE } state;
static uint16_t numbers[4];
static size_t last_number;

static int clamp(int value, int limit)
{
    return value < 0 ? 0 : value >= limit ? limit - 1 : value;
}

static void set_register(uint8_t index, uint8_t value)
{
    outb(PORT_INDEX, index);
    outb(PORT_DATA, value);
}

static int cursor(void)
{
    return row * COLUMNS + clamp(column, COLUMNS);
}

static void move_to(int new_row, int new_column)
{
    row = clamp(new_row, ROWS);
    column = clamp(new_column, COLUMNS);
}

static void blank(int from, int to)
{
    for (int i = from; i < to; i++)
        CELL[i] = GREY_ON_BLACK << 8 | ' ';
}

/* Erases part of a row or of the screen: 0 from the cursor on, 1 up to it, 2 all of it. */
static void erase(int part, int start, int end)
{
    blank(part == 0 ? cursor() : start, part == 1 ? cursor() + 1 : end);
}

static void new_line(void)
{
    if (row == ROWS - 1) {
        for (int i = 0; i < CELLS - COLUMNS; i++)
            CELL[i] = CELL[i + COLUMNS];
        blank(CELLS - COLUMNS, CELLS);
    }
    move_to(row + 1, 0);
}

static void set_colour(int code)
{
    static const uint8_t from_ansi[] = {0, 4, 2, 6, 1, 5, 3, 7}; /* red and blue change places */

    if (code == 0)
        colours = GREY_ON_BLACK;
    else if (code == 1)
        colours |= BRIGHT;
    else if (code >= 30 && code <= 37)
        colours = (colours & ~FOREGROUND) | from_ansi[code - 30];
    else if (code >= 40 && code <= 47)
        colours = (colours & ~BACKGROUND) | from_ansi[code - 40] << 4;
}

static void run_sequence(char letter)
{
    int steps = numbers[0] ? numbers[0] : 1;

    switch (letter) {
    case 'A':
    case 'B':
        move_to(letter == 'A' ? row - steps : row + steps, column);
        break;
    case 'C':
    case 'D':
        move_to(row, letter == 'D' ? column - steps : column + steps);
        break;
    case 'H':
        move_to(numbers[0] - 1, numbers[1] - 1);
        break;
    case 'J':
        erase(numbers[0], 0, CELLS);
        break;
    case 'K':
        erase(numbers[0], row * COLUMNS, (row + 1) * COLUMNS);
        break;
    case 'h':
    case 'l':
        if (numbers[0] == 25)
            set_register(CURSOR_SHAPE, letter == 'h' ? CURSOR_UNDERLINE : CURSOR_HIDDEN);
        break;
    case 'm':
        for (size_t i = 0; i <= last_number; i++)
            set_colour(numbers[i]);
        break;
    default:
        break;
    }
}

static void put_in_sequence(uint8_t c)
{
    if (c >= '0' && c <= '9') {
        numbers[last_number] = numbers[last_number] * 10 + (c - '0');
    } else if (c == ';' && last_number + 1 < ARRAY_SIZE(numbers)) {
        numbers[++last_number] = 0;
    } else if (c >= '@') {
        run_sequence((char)c);
        state = IN_TEXT;
    }
}

static void put_glyph(uint8_t glyph)
{
    if (column == COLUMNS)
        new_line();
    CELL[cursor()] = colours << 8 | glyph;
    column++;
}

static void put_in_text(uint8_t c)
{
    if (c == '\033')
        state = AFTER_ESCAPE;
    else if (c == '\n')
        new_line();
    else if (c == '\r')
        column = 0;
    else if (c == '\b')
        move_to(row, column - 1);
    else if (c == '\t')
        move_to(row, ROUND_UP(column + 1, TAB_STOP));
    else if (c >= ' ' && c <= '~')
        put_glyph(c);
    else if (c >= 0xc0) /* the first byte of a UTF-8 character, which the card cannot show */
        put_glyph('?');
}

void vga_init(void)
{
    present = inb(PORT_MISC_OUTPUT) != 0xff; /* a port with no device behind it reads as all ones */
    colours = GREY_ON_BLACK;
    if (present)
        blank(0, CELLS);
}

void vga_put(char c)
{
    if (!present)
        return;
    if (state == IN_TEXT) {
        put_in_text(c);
    } else if (state == IN_SEQUENCE) {
        put_in_sequence(c);
    } else {
        state = c == '[' ? IN_SEQUENCE : IN_TEXT;
        last_number = numbers[0] = numbers[1] = 0;
    }
    set_register(CURSOR_HIGH, cursor() >> 8);
    set_register(CURSOR_LOW, cursor());
}
