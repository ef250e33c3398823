/* Each process's descriptors. */
#include <fcntl.h>
#include <posix/descriptors.h>
#include <posix/store/store.h>
#include <stdarg.h>
#include <system_calls.h>
#include <unistd.h>

enum { STANDARD_COUNT = 3, CHANGEABLE_FLAGS = O_APPEND | O_NONBLOCK };

/* A bit for each standard descriptor that no longer leads to the console. Read without the lock. */
static int diverted;

bool descriptor_is_console(int number)
{
    if ((unsigned)number >= STANDARD_COUNT || (PEEK(diverted) >> number & 1))
        return false;
    return number != STDIN_FILENO || PEEK(this_member) || !(sys_given() & GIVEN_INPUT);
}

void descriptors_review(void)
{
    int bits = 0;

    for (int number = 0; number < STANDARD_COUNT; number++) {
        const struct description *open = description_of(number);

        if (!open || open->node->kind != NODE_CONSOLE ||
            (number == STDIN_FILENO && (open->flags & O_NONBLOCK)))
            bits |= 1 << number;
    }
    POKE(diverted, bits);
}

/* Where the descriptor with this number is in the list, or would go. */
static struct descriptor **place_of(struct member *member, int number)
{
    struct descriptor **link = &member->descriptors;

    while (*link && (*link)->number < number)
        link = &(*link)->next;
    return link;
}

static struct descriptor *find(int number)
{
    struct descriptor *descriptor = *place_of(this_member, number);

    return descriptor && descriptor->number == number ? descriptor : NULL;
}

struct description *description_of(int number)
{
    const struct descriptor *descriptor = find(number);

    return descriptor ? descriptor->description : NULL;
}

/* Answers the lowest free number from `number` on, which now stands for the description. */
static int install(struct member *member, int number, struct description *open, bool close_on_exec)
{
    struct descriptor **link = place_of(member, number);

    for (; *link && (*link)->number == number; link = &(*link)->next)
        number++;
    if (number >= DESCRIPTORS_MAX)
        return -EMFILE;

    struct descriptor *descriptor = record_new(sizeof *descriptor);

    if (!descriptor)
        return -ENOMEM;
    *descriptor = (struct descriptor){*link, number, close_on_exec, open};
    *link = descriptor;
    open->references++;
    if (number < STANDARD_COUNT)
        descriptors_review();
    return number;
}

int descriptor_open(struct node *node, int flags)
{
    struct description *open = record_new(sizeof *open);

    if (!open)
        return -ENOMEM;
    *open = (struct description){node, .flags = flags & (O_ACCMODE | CHANGEABLE_FLAGS)};

    int number = install(this_member, 0, open, flags & O_CLOEXEC);

    if (number < 0) {
        record_free(open);
        return number;
    }
    node->references++;
    node->readers += is_readable(flags);
    node->writers += is_writable(flags);
    return number;
}

static void description_put(struct description *open)
{
    struct node *node = open->node;

    if (--open->references > 0)
        return;
    node->readers -= is_readable(open->flags);
    node->writers -= is_writable(open->flags);
    file_unlock(node, 0, open);
    record_free(open);
    if (node->writers == 0)
        store_announce(&node->readable);
    if (node->readers == 0)
        store_announce(&node->writable);
    node_put(node);
}

int descriptor_close(struct member *member, int number)
{
    struct descriptor **link = place_of(member, number), *descriptor = *link;

    if (!descriptor || descriptor->number != number)
        return -EBADF;
    *link = descriptor->next;
    file_unlock(descriptor->description->node, member->pid, NULL);
    description_put(descriptor->description);
    record_free(descriptor);
    return 0;
}

/* Standard input is one description for the whole job, so that no byte is read twice. */
void descriptors_open_standard(void)
{
    struct node *console = node_new(NODE_CONSOLE);

    if (store->input) {
        install(this_member, STDIN_FILENO, store->input, false);
    } else {
        struct node *input = given_input();

        descriptor_open(input ? input : console, O_RDONLY);
        store->input = description_of(STDIN_FILENO);
        store->input->references++;
    }
    descriptor_open(console, O_WRONLY);
    descriptor_open(console, O_WRONLY);
    node_put(console);
}

int descriptors_copy(struct member *child)
{
    int answer = 0;

    for (struct descriptor *at = this_member->descriptors; at && answer >= 0; at = at->next)
        answer = install(child, at->number, at->description, at->close_on_exec);
    return answer;
}

int close(int number)
{
    cancel_if_asked();
    INSIDE_STORE;

    int answer = descriptor_close(this_member, number);

    descriptors_review();
    return or_errno(answer);
}

int dup(int number)
{
    return fcntl(number, F_DUPFD, 0);
}

int dup3(int number, int copy, int flags)
{
    INSIDE_STORE;
    struct description *open = description_of(number);

    if (!open || copy < 0 || copy >= DESCRIPTORS_MAX)
        return posix_status(EBADF);
    if (copy == number)
        return posix_status(EINVAL);
    descriptor_close(this_member, copy);
    return or_errno(install(this_member, copy, open, flags & O_CLOEXEC));
}

int dup2(int number, int copy)
{
    if (copy == number)
        return fcntl(number, F_GETFD) < 0 ? -1 : copy;
    return dup3(number, copy, 0);
}

static int control(int number, int command, int value)
{
    INSIDE_STORE;
    struct descriptor *descriptor = find(number);

    if (!descriptor)
        return -EBADF;

    struct description *open = descriptor->description;

    switch (command) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
        return value < 0 ? -EINVAL : install(this_member, value, open, command != F_DUPFD);
    case F_GETFD:
        return descriptor->close_on_exec;
    case F_SETFD:
        descriptor->close_on_exec = value & FD_CLOEXEC;
        return 0;
    case F_GETFL:
        return open->flags;
    case F_SETFL:
        open->flags = (open->flags & ~CHANGEABLE_FLAGS) | (value & CHANGEABLE_FLAGS);
        descriptors_review();
        return 0;
    case F_GETPIPE_SZ:
        return open->node->kind == NODE_PIPE ? PIPE_CAPACITY : -EBADF;
    default:
        explore_caveat("the program gave fcntl a command that syncore lacks");
        return -EINVAL;
    }
}

int fcntl(int number, int command, ...)
{
    va_list arguments;

    if (command == F_GETFD || command == F_GETFL || command == F_GETPIPE_SZ)
        return or_errno(control(number, command, 0));
    va_start(arguments, command);
    intptr_t value = va_arg(arguments, intptr_t);
    va_end(arguments);
    if (command == F_GETLK || command == F_SETLK || command == F_SETLKW)
        return or_errno(file_lock_control(number, command, (struct flock *)value));
    return or_errno(control(number, command, value));
}

int isatty(int number)
{
    int flag = number == STDIN_FILENO ? CONSOLE_INPUT_IS_TERMINAL : CONSOLE_OUTPUT_IS_TERMINAL;

    if (!descriptor_is_console(number)) {
        INSIDE_STORE;
        const struct description *open = description_of(number);

        if (!open || open->node->kind != NODE_CONSOLE)
            return posix_status(open ? ENOTTY : EBADF) + 1;
    }
    return sys_console_is_terminal() & flag ? 1 : posix_status(ENOTTY) + 1;
}
