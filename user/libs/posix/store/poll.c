/* Waiting for any of several descriptors. Every announcement in the store wakes all who do. */
#include <limits.h>
#include <poll.h>
#include <posix/descriptors.h>
#include <posix/store/store.h>
#include <sys/select.h>
#include <thread.h>

/* The console is outside the store and announces nothing, so we look at it this often. */
#define CONSOLE_PERIOD (10 * MILLISECOND)

enum { ALWAYS_REPORTED = POLLERR | POLLHUP | POLLNVAL };

static int pipe_state(const struct node *pipe, int flags)
{
    bool abandoned = pipe->writers == 0 && (!pipe->name || pipe->meetings > 0);
    int input = (pipe->size > 0 ? POLLIN : 0) | (abandoned ? POLLHUP : 0);
    int output =
        (pipe->size + PIPE_BUF <= PIPE_CAPACITY ? POLLOUT : 0) | (pipe->readers == 0 ? POLLERR : 0);

    return (is_readable(flags) ? input : 0) | (is_writable(flags) ? output : 0);
}

static int state_of(const struct pollfd *entry, bool *needs_console)
{
    const struct description *open = description_of(entry->fd);

    if (!open)
        return entry->fd < 0 ? 0 : POLLNVAL;

    const struct node *node = open->node;

    if (node->kind == NODE_PIPE)
        return pipe_state(node, open->flags);
    if (node->kind == NODE_POSIX_QUEUE)
        return (node->messages ? POLLIN : 0) |
               (node->message_count < node->message_count_max ? POLLOUT : 0);
    if (node->kind != NODE_CONSOLE)
        return POLLIN | POLLOUT;
    if (!(entry->events & POLLIN) || !is_readable(open->flags))
        return POLLOUT;
    *needs_console = true;
    return POLLOUT | (console_has_input() ? POLLIN : 0);
}

static int await_any(struct pollfd *entries, nfds_t count, timeout_t timeout)
{
    INSIDE_STORE;

    for (int answer = 0;;) {
        bool needs_console = false;
        int ready = 0;

        for (struct pollfd *entry = entries; entry < entries + count; entry++) {
            entry->revents =
                (short)(state_of(entry, &needs_console) & (entry->events | ALWAYS_REPORTED));
            ready += entry->revents != 0;
        }
        if (ready > 0 || answer == -ETIMEDOUT || timeout.deadline == 0)
            return ready;

        bool early = needs_console && time_after(CONSOLE_PERIOD) < timeout.deadline;

        answer = store_wait(&store->any_change, "\"a descriptor is ready\"",
                            early ? timeout_in(CONSOLE_PERIOD) : timeout);
        if (answer < 0 && answer != -ETIMEDOUT)
            return answer;
        if (early)
            answer = 0;
    }
}

static int poll_until(struct pollfd *entries, nfds_t count, timeout_t timeout)
{
    if (count == 0)
        return BLOCKING(ANY_HANDLER, answer_of(thread_sleep(interruptible(timeout))));
    return BLOCKING(ANY_HANDLER, await_any(entries, count, timeout));
}

int poll(struct pollfd *entries, nfds_t count, int milliseconds)
{
    return or_errno(poll_until(
        entries, count, milliseconds < 0 ? FOREVER : timeout_in(milliseconds * MILLISECOND)));
}

/* Leaves the descriptor in the set only if it has one of these events. Returns whether it is. */
static bool keep_if(fd_set *set, const struct pollfd *entry, int events)
{
    bool is_kept = set && (entry->revents & events) && FD_ISSET(entry->fd, set);

    if (is_kept) /* as on Linux, the set is written even if it stays the same */
        FD_SET(entry->fd, set);
    else if (set)
        FD_CLR(entry->fd, set);
    return is_kept;
}

int select(int limit, fd_set *reading, fd_set *writing, fd_set *failing, struct timeval *duration)
{
    if (limit < 0 || (duration && (duration->tv_sec < 0 || duration->tv_usec < 0)))
        return posix_status(EINVAL);
    limit = limit < FD_SETSIZE ? limit : FD_SETSIZE;

    timeout_t timeout =
        duration ? timeout_in(duration->tv_sec * SECOND + duration->tv_usec * MICROSECOND)
                 : FOREVER;
    struct pollfd entries[limit + 1];
    int count = 0, ready = 0;

    for (int number = 0; number < limit; number++) {
        int events = (reading && FD_ISSET(number, reading) ? POLLIN : 0) |
                     (writing && FD_ISSET(number, writing) ? POLLOUT : 0) |
                     (failing && FD_ISSET(number, failing) ? POLLPRI : 0);

        if (events)
            entries[count++] = (struct pollfd){number, (short)events, 0};
    }

    int answer = poll_until(entries, count, timeout);

    if (duration) {
        struct timespec left = time_left(timeout);

        *duration = (struct timeval){left.tv_sec, left.tv_nsec / 1000};
    }
    for (int i = 0; i < count && answer >= 0; i++) {
        if (entries[i].revents & POLLNVAL)
            answer = -EBADF;
        ready += keep_if(reading, &entries[i], POLLIN | POLLHUP | POLLERR) +
                 keep_if(writing, &entries[i], POLLOUT | POLLERR) +
                 keep_if(failing, &entries[i], POLLPRI);
    }
    return answer < 0 ? or_errno(answer) : ready;
}
