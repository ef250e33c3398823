/* Opening and closing a stream, and moving about in one. */
#include <c/stream.h>
#include <fcntl.h>
#include <posix/posix.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Returns the flags for `open`, or -1. */
static int flags_for(const char *mode)
{
    int extra = (strchr(mode, 'x') ? O_EXCL : 0) | (strchr(mode, 'e') ? O_CLOEXEC : 0);
    int writing = strchr(mode, '+') ? O_RDWR : O_WRONLY;

    switch (mode[0]) {
    case 'r':
        return extra | (writing == O_RDWR ? O_RDWR : O_RDONLY);
    case 'w':
        return extra | writing | O_CREAT | O_TRUNC;
    case 'a':
        return extra | writing | O_CREAT | O_APPEND;
    default:
        return posix_status(EINVAL);
    }
}

/* Under the stream's lock, since it may have been another thread's. */
static void attach(FILE *stream, int descriptor, int flags)
{
    int error = errno, buffering = isatty(descriptor) ? _IOLBF : _IOFBF;

    if ((flags & O_APPEND) && (flags & O_ACCMODE) == O_WRONLY)
        lseek(descriptor, 0, SEEK_END);
    errno = error;

    USING(stream);

    POKE(stream->descriptor, descriptor);
    stream->may_read = (flags & O_ACCMODE) != O_WRONLY;
    POKE(stream->may_write, (flags & O_ACCMODE) != O_RDONLY);
    POKE(stream->buffering, buffering);
    stream->start = stream->end = stream->unwritten = stream->pushback_count = 0;
    clearerr(stream);
}

static FILE *stream_for(int descriptor, int flags)
{
    FILE *stream = stream_new();

    if (stream)
        attach(stream, descriptor, flags);
    else
        errno = ENOMEM;
    return stream;
}

FILE *fopen(const char *path, const char *mode)
{
    int flags = flags_for(mode), descriptor = flags < 0 ? -1 : open(path, flags, 0666);
    FILE *stream = descriptor < 0 ? NULL : stream_for(descriptor, flags);

    if (descriptor >= 0 && !stream)
        (void)UNCANCELABLE(close(descriptor));
    return stream;
}

FILE *fdopen(int descriptor, const char *mode)
{
    int flags = flags_for(mode), present = flags < 0 ? -1 : fcntl(descriptor, F_GETFL);

    if (present < 0)
        return NULL;
    if ((present & O_ACCMODE) != O_RDWR && (present & O_ACCMODE) != (flags & O_ACCMODE)) {
        errno = EINVAL;
        return NULL;
    }
    if (flags & O_APPEND)
        fcntl(descriptor, F_SETFL, present | O_APPEND);
    return stream_for(descriptor, flags);
}

/* The stream keeps its descriptor's number. With no path, it keeps its file too. */
FILE *freopen(const char *path, const char *mode, FILE *stream)
{
    int flags = flags_for(mode), number = fileno(stream);

    fflush(stream);
    if (flags < 0 || !path)
        return flags < 0 ? NULL : stream;

    int descriptor = open(path, flags, 0666);

    if (descriptor < 0)
        return NULL;
    if (descriptor != number) {
        dup2(descriptor, number);
        (void)UNCANCELABLE(close(descriptor));
    }
    attach(stream, number, flags);
    return stream;
}

FILE *tmpfile(void)
{
    char path[] = "/tmp/XXXXXX";
    int descriptor = mkstemp(path);

    if (descriptor < 0)
        return NULL;
    unlink(path);
    return stream_for(descriptor, O_RDWR);
}

static int detach(FILE *stream, int *descriptor)
{
    USING(stream);
    int result = stream_flush(&use);

    *descriptor = stream->descriptor;
    free(stream->buffer);
    POKE(stream->buffer, NULL);
    if (stream != stdin && stream != stdout && stream != stderr)
        POKE(stream->is_open, false);
    if (use.how != USES_CONSOLE_OUTPUT)
        stream->start = stream->end = stream->pushback_count = 0;
    return result;
}

int fclose(FILE *stream)
{
    int descriptor, result = detach(stream, &descriptor);

    return UNCANCELABLE(close(descriptor)) < 0 ? EOF : result;
}

int fseeko(FILE *stream, off_t offset, int whence)
{
    USING(stream);

    if (stream_flush(&use) != 0 || lseek(stream->descriptor, offset, whence) < 0)
        return -1;
    stream->start = stream->end = stream->pushback_count = 0;
    POKE(stream->at_end, false);
    return 0;
}

off_t ftello(FILE *stream)
{
    USING(stream);
    bool appends = stream->unwritten > 0 && (fcntl(stream->descriptor, F_GETFL) & O_APPEND);
    off_t offset = lseek(stream->descriptor, 0, appends ? SEEK_END : SEEK_CUR);

    if (offset < 0 || stream->unwritten > 0)
        return offset < 0 ? -1 : offset + (off_t)stream->unwritten;
    return offset - (off_t)(stream->end - stream->start) - stream->pushback_count;
}

int fseek(FILE *stream, long offset, int whence) __attribute__((alias("fseeko")));
long ftell(FILE *stream) __attribute__((alias("ftello")));

void rewind(FILE *stream)
{
    fseeko(stream, 0, SEEK_SET);
    clearerr(stream);
}

int fgetpos(FILE *stream, fpos_t *position)
{
    return (position->__offset = ftello(stream)) < 0 ? -1 : 0;
}

int fsetpos(FILE *stream, const fpos_t *position)
{
    return fseeko(stream, position->__offset, SEEK_SET);
}
