/* The list of streams, and each one's lock and buffer. */
#include <c/stream.h>
#include <failure.h>
#include <posix/descriptors.h>
#include <runtime.h>
#include <stdlib.h>
#include <unistd.h>

#pragma weak flockfile

#define STANDARD(number, ...)                                                                      \
    {                                                                                              \
        .is_open = true, .descriptor = (number), .lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP,   \
        __VA_ARGS__                                                                                \
    }

static FILE standard[] = {
    STANDARD(STDIN_FILENO, .next = &standard[1], .may_read = true),
    STANDARD(STDOUT_FILENO, .next = &standard[2], .may_write = true),
    STANDARD(STDERR_FILENO, .may_write = true),
};

FILE *const stdin = &standard[0], *const stdout = &standard[1], *const stderr = &standard[2];

/* Guards the adding of streams, which is always at the end. */
static pthread_mutex_t list_lock;

static bool is_standard(const FILE *stream)
{
    return stream >= standard && stream < standard + ARRAY_SIZE(standard);
}

static void lock_list(void)
{
    signals_hold();
    if (threads_started)
        pthread_mutex_lock(&list_lock);
}

static void unlock_list(void)
{
    if (threads_started)
        pthread_mutex_unlock(&list_lock);
    signals_release();
}

FILE *stream_new(void)
{
    FILE *last = stderr, *stream;

    lock_list();
    while ((stream = last->next) && PEEK(stream->is_open))
        last = stream;
    if (!stream && (stream = calloc(1, sizeof *stream))) {
        stream->lock = (pthread_mutex_t)PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
        POKE(last->next, stream);
    }
    if (stream)
        POKE(stream->is_open, true);
    unlock_list();
    return stream;
}

static FILE *last_stream(void)
{
    FILE *last = stderr;

    if (!PEEK(last->next))
        return last;
    lock_list();
    while (last->next)
        last = last->next;
    unlock_list();
    return last;
}

/* The console needs no lock, unless the program may be holding it against other threads. */
static bool takes_lock(const struct stream_use *use)
{
    return use->how == USES_LOCK || (use->how != USES_ALONE && flockfile);
}

static void hold_stream(const struct stream_use *use)
{
    if (takes_lock(use))
        pthread_mutex_lock(&use->stream->lock);
    if (use->how == USES_CONSOLE_INPUT)
        console_input_begin();
    (void)use->stream->is_unguarded;
    signals_hold();
}

/* Whether or not it is open. */
static struct stream_use begin_use(FILE *stream)
{
    struct stream_use use = {stream, threads_started ? USES_LOCK : USES_ALONE};

    if (is_standard(stream) && descriptor_is_console(stream - standard) && !PEEK(stream->buffer))
        use.how = stream == stdin ? USES_CONSOLE_INPUT : USES_CONSOLE_OUTPUT;
    hold_stream(&use);
    return use;
}

struct stream_use stream_begin(FILE *stream)
{
    struct stream_use use = begin_use(stream);

    if (!PEEK(stream->is_open) && !is_standard(stream))
        fail(FAILURE_MISUSE, "used a FILE that has been closed");
    return use;
}

void stream_end(const struct stream_use *use)
{
    if (use->how == USES_CONSOLE_INPUT)
        word_unlock(&input_lock);
    if (takes_lock(use))
        pthread_mutex_unlock(&use->stream->lock);
    signals_release();
}

static int note_error(FILE *stream, int error)
{
    POKE(stream->failed, true);
    return posix_status(error);
}

static void end_canceled_use(void *use)
{
    stream_end(use);
}

int stream_transfer(const struct stream_use *use, void *bytes, size_t size, bool reading)
{
    int number = use->stream->descriptor;

    pthread_cleanup_push(end_canceled_use, (void *)use);
    cancel_if_asked();
    pthread_cleanup_pop(false);
    for (;;) {
        handlers_run = 0;

        int answer = use->how == USES_CONSOLE_INPUT ? console_input(bytes, size, FOREVER)
                     : reading                      ? descriptor_read(number, bytes, size)
                                                    : descriptor_write(number, bytes, size);
        bool again = false;

        if (answer == -EINTR || answer == -ECANCELED) {
            stream_end(use);
            again = must_try_again(answer, HANDLER_WITHOUT_RESTART);
            hold_stream(use);
        }
        if (!again)
            return answer < 0 ? note_error(use->stream, -answer) : answer;
    }
}

/* What cannot be written is dropped. A handler may add more while a write waits. */
static int write_out(const struct stream_use *use)
{
    FILE *stream = use->stream;

    while (stream->start < stream->unwritten) {
        int written = stream_transfer(use, stream->buffer + stream->start,
                                      stream->unwritten - stream->start, false);

        if (written < 0) {
            stream->start = stream->unwritten = 0;
            return EOF;
        }
        stream->start += written;
    }
    stream->start = stream->unwritten = 0;
    return 0;
}

int stream_flush(const struct stream_use *use)
{
    FILE *stream = use->stream;

    if (use->how == USES_CONSOLE_OUTPUT)
        output_flush();
    if (use->how == USES_CONSOLE_OUTPUT || use->how == USES_CONSOLE_INPUT)
        return 0;
    if (stream->unwritten > 0)
        return write_out(use);

    int ahead = (int)(stream->end - stream->start) + stream->pushback_count, error = errno;

    if (ahead == 0 || lseek(stream->descriptor, -ahead, SEEK_CUR) >= 0)
        stream->start = stream->end = stream->pushback_count = 0;
    errno = error;
    return 0;
}

bool stream_turn(const struct stream_use *use, bool reading)
{
    FILE *stream = use->stream;

    if (!(reading ? stream->may_read : PEEK(stream->may_write)))
        return note_error(stream, EBADF) == 0;
    if (use->how == USES_CONSOLE_OUTPUT || use->how == USES_CONSOLE_INPUT)
        return true;
    if (!stream->buffer)
        POKE(stream->buffer, malloc(STREAM_BUFFER_SIZE));
    if (!stream->buffer)
        return note_error(stream, ENOMEM) == 0;
    if (reading)
        return stream->unwritten == 0 || write_out(use) == 0;
    if (stream->end > 0 || stream->pushback_count > 0) {
        stream_flush(use);
        stream->start = stream->end = stream->pushback_count = 0;
    }
    return true;
}

static int flush_if_open(FILE *stream)
{
    __attribute__((cleanup(stream_end))) struct stream_use use = begin_use(stream);

    return PEEK(stream->is_open) ? stream_flush(&use) : 0;
}

/* A stream for reading alone may be locked by a thread that waits for input. */
static int flush_all(bool input_too)
{
    const FILE *last = last_stream();
    int result = 0;

    for (FILE *stream = stdin; stream; stream = stream == last ? NULL : stream->next)
        if (PEEK(stream->buffer) && (PEEK(stream->may_write) || (input_too && stream != stdin)))
            result |= flush_if_open(stream);
    return result;
}

int fflush(FILE *stream)
{
    output_flush();
    if (!stream && threads_started)
        explore_caveat("on Linux fflush(NULL) also waits for threads that are reading a stream");
    if (!stream)
        return flush_all(false);
    if (stream == stdin) /* which programs do in the hope of dropping a line; Linux does nothing */
        return 0;
    USING(stream);

    return stream_flush(&use);
}

void streams_finish(void)
{
    (void)UNCANCELABLE(flush_all(!threads_started));
}

/* A thread of the parent may have held any of the locks. */
void streams_after_fork(void)
{
    list_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    for (FILE *stream = stdin; stream; stream = stream->next)
        if (stream->lock.__handle.__number != 0)
            stream->lock = (pthread_mutex_t)PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
}

int setvbuf(FILE *stream, char *buffer, int mode, size_t size UNUSED)
{
    if (buffer && mode != _IONBF)
        explore_caveat("the program gave a stream a buffer of its own, which only Linux would use");
    if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF)
        return EOF;
    if (PEEK(stream->buffer) && PEEK(stream->may_write))
        fflush(stream);
    POKE(stream->buffering, mode);
    return 0;
}

void setbuf(FILE *stream, char *buffer)
{
    setvbuf(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ);
}

void setlinebuf(FILE *stream)
{
    setvbuf(stream, NULL, _IOLBF, 0);
}

int fileno(FILE *stream)
{
    return PEEK(stream->descriptor);
}

/* Another thread may be changing the flags. On the console, looking is no scheduling point. */
static bool flag_of(FILE *stream, const bool *flag)
{
    if (is_standard(stream) && !PEEK(stream->buffer))
        return PEEK(*flag);
    USING(stream);

    return *flag;
}

int feof(FILE *stream)
{
    return flag_of(stream, &stream->at_end);
}

int ferror(FILE *stream)
{
    return flag_of(stream, &stream->failed);
}

void clearerr(FILE *stream)
{
    POKE(stream->at_end, false);
    POKE(stream->failed, false);
}
