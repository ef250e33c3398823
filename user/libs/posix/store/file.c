/* Files. Invariant: a file's bytes from `size` to `capacity` are zeros, unless it is mapped. */
#include <fcntl.h>
#include <posix/store/store.h>
#include <string.h>
#include <unistd.h>

int file_read(struct node *file, off_t offset, void *buffer, size_t size)
{
    size_t left = (size_t)offset < file->size ? file->size - offset : 0;

    size = size < left ? size : left;
    memcpy(buffer, file->data + offset, size);
    return (int)size;
}

int file_write(struct node *file, off_t offset, const void *buffer, size_t size)
{
    size_t end = size > FILE_SIZE_MAX ? size : offset + size;
    int answer = size > 0 ? node_reserve(file, end) : 0;

    if (answer < 0 || size == 0)
        return answer;
    memcpy(file->data + offset, buffer, size);
    if (end > file->size)
        file->size = end;
    return (int)size;
}

int file_resize(struct node *file, off_t size)
{
    if (size < 0 || file->kind != NODE_FILE)
        return -EINVAL;
    if (file->capacity == 0 && (size_t)size < file->size)
        file->size = size;

    int answer = node_reserve(file, size);

    if (answer < 0)
        return answer;
    if ((size_t)size < file->size)
        memset(file->data + size, 0, file->size - size);
    file->size = size;
    return 0;
}

/* Finds a description that has an offset. Answers 0. */
static int find_seekable(int number, struct description **open)
{
    if (!(*open = description_of(number)))
        return -EBADF;
    return (*open)->node->kind == NODE_PIPE || (*open)->node->kind == NODE_CONSOLE ? -ESPIPE : 0;
}

off_t lseek(int number, off_t offset, int whence)
{
    INSIDE_STORE;
    struct description *open;
    int answer = find_seekable(number, &open);

    if (answer < 0)
        return or_errno(answer);

    const off_t bases[] = {[SEEK_CUR] = open->offset, [SEEK_END] = (off_t)open->node->size};

    if ((unsigned)whence >= ARRAY_SIZE(bases) ||
        __builtin_add_overflow(bases[whence], offset, &offset) || offset < 0)
        return posix_status(EINVAL);
    return open->offset = offset;
}

static int transfer_at(int number, void *buffer, size_t size, off_t offset, bool writing)
{
    cancel_if_asked();
    INSIDE_STORE;
    struct description *open;
    int answer = offset < 0 ? -EINVAL : find_seekable(number, &open);

    if (answer < 0)
        return answer;
    if (!(writing ? is_writable(open->flags) : is_readable(open->flags)))
        return -EBADF;
    return writing ? file_write(open->node, offset, buffer, size)
                   : file_read(open->node, offset, buffer, size);
}

ssize_t pread(int number, void *buffer, size_t size, off_t offset)
{
    return or_errno(transfer_at(number, buffer, size, offset, false));
}

ssize_t pwrite(int number, const void *buffer, size_t size, off_t offset)
{
    return or_errno(transfer_at(number, (void *)buffer, size, offset, true));
}

int ftruncate(int number, off_t size)
{
    INSIDE_STORE;
    const struct description *open = description_of(number);

    if (!open || !is_writable(open->flags))
        return posix_status(open ? EINVAL : EBADF);
    return or_errno(file_resize(open->node, size));
}

/* Memory is all the disk that there is. */
int fsync(int number)
{
    cancel_if_asked();
    INSIDE_STORE;
    struct description *open;
    int answer = find_seekable(number, &open);

    return or_errno(answer == -ESPIPE ? -EINVAL : answer);
}

int fdatasync(int number) __attribute__((alias("fsync")));
