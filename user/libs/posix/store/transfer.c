/* read and write, which pass each kind of node to its own code. */
#include <fcntl.h>
#include <posix/descriptors.h>
#include <posix/store/store.h>
#include <string.h>
#include <unistd.h>

/* In place of an answer: the caller is to use the console, once it has left the store. */
enum { USE_CONSOLE = INT32_MIN, TRY_CONSOLE };

static int read_random(char *buffer, size_t size)
{
    explore_caveat("the program read random bytes, and only one series of them was tried");
    for (size_t i = 0; i < size; i++) {
        store->random = store->random * 1664525 + 1013904223;
        buffer[i] = (char)(store->random >> 24);
    }
    return (int)size;
}

static int advance(struct description *open, int answer)
{
    if (answer > 0)
        open->offset += answer;
    return answer;
}

static int read_node(int number, char *buffer, size_t size)
{
    INSIDE_STORE;
    struct description *open = description_of(number);

    if (!open || !is_readable(open->flags))
        return -EBADF;
    switch (open->node->kind) {
    case NODE_FILE:
        return advance(open, file_read(open->node, open->offset, buffer, size));
    case NODE_PIPE:
        return pipe_read(open->node, open->flags, buffer, size);
    case NODE_CONSOLE:
        return open->flags & O_NONBLOCK ? TRY_CONSOLE : USE_CONSOLE;
    case NODE_ZERO:
        memset(buffer, 0, size);
        return (int)size;
    case NODE_RANDOM:
        return read_random(buffer, size);
    default:
        return 0;
    }
}

static int write_node(int number, const char *buffer, size_t size)
{
    INSIDE_STORE;
    struct description *open = description_of(number);

    if (!open || !is_writable(open->flags))
        return -EBADF;
    switch (open->node->kind) {
    case NODE_FILE:
        if (open->flags & O_APPEND)
            open->offset = (off_t)open->node->size;
        return advance(open, file_write(open->node, open->offset, buffer, size));
    case NODE_PIPE:
        return pipe_write(open->node, open->flags, buffer, size);
    case NODE_CONSOLE:
        return USE_CONSOLE;
    case NODE_POSIX_QUEUE:
        return -EINVAL;
    default:
        return (int)size;
    }
}

int descriptor_read(int number, void *buffer, size_t size)
{
    bool direct = number == STDIN_FILENO && descriptor_is_console(number);
    int answer = direct ? USE_CONSOLE : read_node(number, buffer, size);

    if (answer != USE_CONSOLE && answer != TRY_CONSOLE)
        return answer;
    console_input_begin();
    answer = console_input(buffer, size, answer == USE_CONSOLE ? FOREVER : NO_WAIT);
    word_unlock(&input_lock);
    return answer == -ETIMEDOUT ? -EAGAIN : answer;
}

int descriptor_write(int number, const void *buffer, size_t size)
{
    bool direct = number != STDIN_FILENO && descriptor_is_console(number);
    int answer = direct ? USE_CONSOLE : write_node(number, buffer, size);

    if (answer != USE_CONSOLE)
        return answer;
    output_flush();

    int result = output_write(buffer, size);

    return result < 0 ? answer_of(result) : (int)size;
}

ssize_t write(int number, const void *buffer, size_t size)
{
    return or_errno(BLOCKING(HANDLER_WITHOUT_RESTART, descriptor_write(number, buffer, size)));
}
