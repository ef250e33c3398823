#include "line.h"
#include "commands.h"
#include "keys.h"

#include <stdio.h>
#include <string.h>
#include <system_calls.h>

enum { HISTORY_SIZE = 16, SCREEN_WIDTH = 80 };

struct editor {
    const char *prompt;
    char *text;
    int length, cursor;
    int recalled; /* the number of the line of history that is shown */
};

static char history[HISTORY_SIZE][LINE_SIZE]; /* line n is at n % HISTORY_SIZE */
static int history_count;

/* A line that is too long for one row slides sideways. */
static void redraw(const struct editor *e)
{
    int room = SCREEN_WIDTH - 1 - (int)strlen(e->prompt);
    int first = e->cursor > room ? e->cursor - room : 0;
    int shown = e->length - first < room ? e->length - first : room;

    printf("\r%s%.*s\033[K", e->prompt, shown, e->text + first);
    if (first + shown > e->cursor)
        printf("\033[%dD", first + shown - e->cursor);
}

/* Replaces the text from `from` up to `to`, if there is room, and puts the cursor after it. */
static void replace(struct editor *e, int from, int to, const char *text)
{
    int added = (int)strlen(text), length = e->length - (to - from) + added;

    if (from < 0 || to > e->length || length >= LINE_SIZE)
        return;
    memmove(e->text + from + added, e->text + to, e->length - to + 1);
    memcpy(e->text + from, text, added);
    e->length = length;
    e->cursor = from + added;
}

static void move_to(struct editor *e, int place)
{
    replace(e, place, place, "");
}

static void recall(struct editor *e, int number)
{
    if (number < 0 || number < history_count - HISTORY_SIZE || number > history_count)
        return;
    e->recalled = number;
    replace(e, 0, e->length, number < history_count ? history[number % HISTORY_SIZE] : "");
}

static int start_of_word(const struct editor *e)
{
    int place = e->cursor;

    while (place > 0 && e->text[place - 1] == ' ')
        place--;
    while (place > 0 && e->text[place - 1] != ' ')
        place--;
    return place;
}

/* Extends the first word as far as all the commands that begin with it agree. */
static void complete(struct editor *e)
{
    char name[NAME_SIZE], agreed[NAME_SIZE + 1] = "";
    int matches = 0;

    for (int i = 0; command_name(i, name); i++) {
        if (strncmp(name, e->text, e->cursor) != 0)
            continue;
        if (matches++ == 0)
            snprintf(agreed, sizeof agreed, "%s ", name);
        for (int at = 0; matches > 1 && agreed[at]; at++)
            if (agreed[at] != name[at])
                agreed[at] = agreed[at + 1] = '\0';
    }
    if (matches > 0)
        replace(e, 0, e->cursor, agreed);
}

static void edit(struct editor *e, int key)
{
    if (key >= ' ' && key <= '~')
        replace(e, e->cursor, e->cursor, (char[]){(char)key, '\0'});
    else if (key == '\b')
        replace(e, e->cursor - 1, e->cursor, "");
    else if (key == KEY_DELETE)
        replace(e, e->cursor, e->cursor + 1, "");
    else if (key == CONTROL('W'))
        replace(e, start_of_word(e), e->cursor, "");
    else if (key == CONTROL('U') || key == CONTROL('C'))
        replace(e, 0, e->length, "");
    else if (key == KEY_LEFT || key == KEY_RIGHT)
        move_to(e, e->cursor + (key == KEY_LEFT ? -1 : 1));
    else if (key == KEY_HOME || key == KEY_END)
        move_to(e, key == KEY_HOME ? 0 : e->length);
    else if (key == KEY_UP || key == KEY_DOWN)
        recall(e, e->recalled + (key == KEY_UP ? -1 : 1));
    else if (key == '\t')
        complete(e);
}

static int read_from_terminal(const char *prompt, char *line)
{
    struct editor e = {.prompt = prompt, .text = line, .recalled = history_count};
    bool can_redraw = sys_console_is_terminal() & CONSOLE_OUTPUT_IS_TERMINAL;

    line[0] = '\0';
    for (int key; (key = key_read(FOREVER)) != '\n';) {
        if (key == KEY_END_OF_INPUT && e.length == 0)
            return LINE_END_OF_INPUT;
        edit(&e, key);
        if (can_redraw)
            redraw(&e);
        fflush(stdout);
    }
    if (!can_redraw)
        printf("%s", line);
    if (e.length > 0)
        memcpy(history[history_count++ % HISTORY_SIZE], line, LINE_SIZE);
    return 0;
}

/* The line is echoed, so that the output reads like a session. The last needs no newline. */
static int read_from_script(char *line)
{
    int length = 0, key;

    while ((key = key_read(FOREVER)) != '\n' && key != KEY_END_OF_INPUT)
        if (key > 0 && key < KEY_UNKNOWN && length < LINE_SIZE)
            line[length++] = (char)key;
    if (length == LINE_SIZE)
        return LINE_TOO_LONG;
    line[length] = '\0';
    printf("%s", line);
    return key == KEY_END_OF_INPUT && length == 0 ? LINE_END_OF_INPUT : 0;
}

int line_read(const char *prompt, char line[LINE_SIZE])
{
    bool terminal = sys_console_is_terminal() & CONSOLE_INPUT_IS_TERMINAL;

    printf("%s", prompt);
    fflush(stdout);
    int result = terminal ? read_from_terminal(prompt, line) : read_from_script(line);
    printf("\n");
    return result;
}
