/* Input from the console. From a terminal it comes a line at a time, echoed and open to backspace.
 * Otherwise it comes a byte at a time, so that what a program does not read is left for the next.
 */
#include <posix/descriptors.h>
#include <runtime.h>
#include <system_calls.h>

enum { LINE_SIZE = 256, END_OF_INPUT = 0x04, DELETE = 0x7f };

/* Guarded by input_lock. A line is given out only once it is complete. */
static char line[LINE_SIZE];
static int next, end;
static bool is_complete;

static void erase_character(void)
{
    if (end == 0)
        return;
    do
        end--;
    while (end > 0 && (line[end] & 0xc0) == 0x80); /* the later bytes of a UTF-8 character */
    output_write("\b \b", 3);
}

/* Returns whether the key completes the line. */
static bool edit(char key)
{
    if (key == END_OF_INPUT)
        return true;
    if (key == '\b' || key == DELETE) {
        erase_character();
        return false;
    }
    line[end] = key == '\r' ? '\n' : key;
    output_write(&line[end], 1);
    return line[end++] == '\n' || end == LINE_SIZE;
}

static int complete_line(timeout_t timeout)
{
    while (!is_complete) {
        char key;
        int result = sys_read((uintptr_t)&key, 1, timeout);

        if (result < 0)
            return answer_of(result);
        if (result > 0 && (sys_console_is_terminal() & CONSOLE_INPUT_IS_TERMINAL)) {
            is_complete = edit(key);
            continue;
        }
        if (result > 0)
            line[end++] = key;
        is_complete = true;
    }
    return 0;
}

void console_input_begin(void)
{
    output_flush();
    explore_order(line);
    word_lock(&input_lock);
}

int console_input(char *buffer, size_t size, timeout_t timeout)
{
    size_t length = 0;

    for (bool more = size > 0; more;) {
        int answer = complete_line(length == 0 ? interruptible(timeout) : timeout);

        if (answer < 0)
            return length > 0 ? (int)length : answer;
        if (end == 0 && length == 0)
            explore_caveat("the program asked for input and got none: give it some through a pipe, "
                           "or with <");
        more = next < end;
        if (more)
            buffer[length++] = line[next++];
        if (next == end)
            next = end = is_complete = 0;
        more = more && length < size && buffer[length - 1] != '\n';
    }
    return (int)length;
}

bool console_has_input(void)
{
    word_lock(&input_lock);
    bool has = complete_line(NO_WAIT) == 0;

    word_unlock(&input_lock);
    return has;
}
