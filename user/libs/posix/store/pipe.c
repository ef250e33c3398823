/* A pipe is a bounded buffer of bytes, in the store's monitor.
 *
 * Invariant: 0 <= size <= PIPE_CAPACITY, and the bytes are those from `start` on, round the ring.
 *     readable    size > 0, or there is no writer
 *     writable    size < PIPE_CAPACITY, or there is no reader
 *     met         of a named pipe: `meetings` has changed
 * An announcement wakes every waiter, and others may get in first: so each wait is in a loop. */
#include <fcntl.h>
#include <limits.h>
#include <posix/store/store.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <thread.h>
#include <unistd.h>

/* Linux has 16 pages. Each may be only half full, and the first may have been nearly all read. */
enum { SURE_TO_FIT = 7 * 4096 };

static size_t least(size_t one, size_t other)
{
    return one < other ? one : other;
}

static void take(struct node *pipe, char *buffer, size_t size)
{
    size_t first = least(size, PIPE_CAPACITY - pipe->start);

    memcpy(buffer, pipe->data + pipe->start, first);
    memcpy(buffer + first, pipe->data, size - first);
    pipe->size -= size;
    pipe->start = pipe->size > 0 ? (pipe->start + size) % PIPE_CAPACITY : 0;
    store_announce(&pipe->writable);
}

static void put(struct node *pipe, const char *buffer, size_t size)
{
    size_t end = (pipe->start + pipe->size) % PIPE_CAPACITY;
    size_t first = least(size, PIPE_CAPACITY - end);

    memcpy(pipe->data + end, buffer, first);
    memcpy(pipe->data, buffer + first, size - first);
    pipe->size += size;
    if (pipe->size > SURE_TO_FIT)
        explore_caveat(
            "a pipe held more than 28 KB; on Linux, writes of odd sizes fill one sooner");
    store_announce(&pipe->readable);
}

static int await(struct store_condition *condition, const char *what, int flags)
{
    return flags & O_NONBLOCK ? -EAGAIN : store_wait(condition, what, FOREVER);
}

int pipe_read(struct node *pipe, int flags, char *buffer, size_t size)
{
    HOLDING(pipe);

    while (size > 0 && pipe->size == 0 && pipe->writers > 0) {
        int answer = await(&pipe->readable, "\"a pipe has data\"", flags);

        if (answer < 0)
            return answer;
    }
    size = least(size, pipe->size);
    if (size > 0)
        take(pipe, buffer, size);
    return (int)size;
}

/* Up to PIPE_BUF bytes go in together. More go in as room appears, maybe between other writers'. */
int pipe_write(struct node *pipe, int flags, const char *buffer, size_t size)
{
    HOLDING(pipe);
    size_t done = 0, needed = size <= PIPE_BUF ? size : 1;
    int answer = node_reserve(pipe, PIPE_CAPACITY);

    while (done < size && answer == 0) {
        size_t room = PIPE_CAPACITY - pipe->size;

        if (pipe->readers == 0) {
            sys_signal_send(thread_self(), SIGPIPE, SENT_TO_THREAD, 0);
            answer = -EPIPE;
        } else if (room < needed) {
            answer = await(&pipe->writable, "\"a pipe has room\"", flags);
        } else {
            size_t part = least(room, size - done);

            put(pipe, buffer + done, part);
            done += part;
        }
    }
    return done > 0 && answer != -ECANCELED ? (int)done : answer;
}

int pipe2(int ends[2], int flags)
{
    INSIDE_STORE;
    struct node *pipe = node_new(NODE_PIPE);

    if (!pipe)
        return posix_status(ENOMEM);

    int reading = descriptor_open(pipe, O_RDONLY | flags);
    int writing = reading < 0 ? reading : descriptor_open(pipe, O_WRONLY | flags);

    node_put(pipe);
    if (writing < 0) {
        descriptor_close(this_member, reading);
        return or_errno(writing);
    }
    ends[0] = reading;
    ends[1] = writing;
    return 0;
}

int pipe(int ends[2])
{
    return pipe2(ends, 0);
}

int mkfifo(const char *path, mode_t mode)
{
    INSIDE_STORE;
    struct node *pipe;
    int answer = node_open(path, O_CREAT | O_EXCL, NODE_PIPE, mode, &pipe);

    return answer < 0 ? or_errno(answer) : 0;
}

/* Opening one end of a named pipe waits for the other. That may have been closed again by the time
 * we wake, so we look at whether the two have met, and not at whether it is open. */
int pipe_open(struct node *pipe, int flags)
{
    bool alone =
        (is_readable(flags) ? pipe->writers : pipe->readers) == 0 && (flags & O_ACCMODE) != O_RDWR;

    if (alone && (flags & O_NONBLOCK) && is_writable(flags))
        return -ENXIO;
    if (pipe->readers + pipe->writers == 0)
        pipe->size = pipe->start = 0;

    int number = descriptor_open(pipe, flags);

    if (number < 0)
        return number;
    if (!alone) {
        pipe->meetings++;
        store_announce(&pipe->met);
    }

    int answer = 0;

    for (unsigned seen = pipe->meetings;
         alone && !(flags & O_NONBLOCK) && pipe->meetings == seen && answer == 0;)
        answer = store_wait(&pipe->met, "\"a FIFO has both ends\"", FOREVER);
    if (answer < 0)
        descriptor_close(this_member, number);
    return answer < 0 ? answer : number;
}
