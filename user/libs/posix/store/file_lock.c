/* Advisory locks: read/write locks on ranges of a file. One from fcntl belongs to a process, and
 * one from flock to a description; the two sorts ignore each other. writable    a lock on the file
 * has been released */
#include <fcntl.h>
#include <posix/store/store.h>
#include <sys/file.h>
#include <unistd.h>

struct file_lock {
    struct claim claim;
    const struct description *description; /* NULL for fcntl's */
    int64_t start, end;
    int type;
};

#define for_each_lock(lock, file)                                                                  \
    for (struct file_lock *lock = (void *)(file)->locks, *next;                                    \
         lock && (next = (void *)lock->claim.next, true); lock = next)

static bool same_owner(const struct file_lock *one, const struct file_lock *other)
{
    return one->description == other->description &&
           (one->description || one->claim.pid == other->claim.pid);
}

static bool overlap(const struct file_lock *one, const struct file_lock *other)
{
    return one->start < other->end && other->start < one->end;
}

static const struct file_lock *obstacle(const struct node *file, const struct file_lock *wanted)
{
    for_each_lock (lock, file) {
        if (!lock->description == !wanted->description && !same_owner(lock, wanted) &&
            overlap(lock, wanted) && (lock->type == F_WRLCK || wanted->type == F_WRLCK))
            return lock;
    }
    return NULL;
}

static int add(struct node *file, struct file_lock wanted)
{
    struct file_lock *lock = record_new(sizeof *lock);

    if (!lock)
        return -ENOLCK;
    *lock = wanted;
    lock->claim.next = file->locks;
    file->locks = &lock->claim;
    return 0;
}

/* Cuts the range out of its owner's locks. */
static void release(struct node *file, const struct file_lock *range)
{
    for_each_lock (lock, file) {
        if (!same_owner(lock, range) || !overlap(lock, range))
            continue;

        struct file_lock before = *lock, after = *lock;

        before.end = range->start;
        after.start = range->end;
        claim_remove(&file->locks, &lock->claim);
        if (before.start < before.end)
            add(file, before);
        if (after.start < after.end)
            add(file, after);
        store_announce(&file->writable);
    }
}

void file_unlock(struct node *file, pid_t pid, const struct description *description)
{
    release(file, &(struct file_lock){{.pid = pid}, description, 0, INT64_MAX, F_UNLCK});
}

static int change(struct node *file, const struct file_lock *wanted, bool may_wait)
{
    HOLDING(file);

    while (wanted->type != F_UNLCK && obstacle(file, wanted)) {
        int answer =
            may_wait ? store_wait(&file->writable, "\"a file is unlocked\"", FOREVER) : -EAGAIN;

        if (answer < 0)
            return answer;
    }
    release(file, wanted);
    return wanted->type == F_UNLCK ? 0 : add(file, *wanted);
}

static void describe(const struct file_lock *lock, struct flock *range)
{
    if (!lock)
        range->l_type = F_UNLCK;
    else
        *range = (struct flock){(short)lock->type, SEEK_SET, (off_t)lock->start,
                                lock->end == INT64_MAX ? 0 : (off_t)(lock->end - lock->start),
                                lock->claim.pid};
}

static int control(int number, int command, struct flock *range)
{
    INSIDE_STORE;
    const struct description *open = description_of(number);

    if (!open)
        return -EBADF;
    if ((unsigned)range->l_type > F_UNLCK || (unsigned)range->l_whence > SEEK_END)
        return -EINVAL;

    const int64_t bases[] = {[SEEK_CUR] = open->offset, [SEEK_END] = open->node->size};
    int64_t from = bases[range->l_whence] + range->l_start;
    int64_t to = range->l_len == 0 ? INT64_MAX : from + range->l_len;
    struct file_lock wanted = {{.pid = this_member->pid},
                               NULL,
                               from < to ? from : to,
                               from < to ? to : from,
                               range->l_type};

    if (wanted.start < 0)
        return -EINVAL;
    if (command == F_GETLK) {
        describe(obstacle(open->node, &wanted), range);
        return 0;
    }
    if ((wanted.type == F_RDLCK && !is_readable(open->flags)) ||
        (wanted.type == F_WRLCK && !is_writable(open->flags)))
        return -EBADF;
    return change(open->node, &wanted, command == F_SETLKW);
}

int file_lock_control(int number, int command, struct flock *range)
{
    if (command != F_SETLKW)
        return control(number, command, range);
    return BLOCKING(HANDLER_WITHOUT_RESTART, control(number, command, range));
}

int lockf(int number, int command, off_t length)
{
    static const int commands[] = {
        [F_ULOCK] = F_SETLK, [F_LOCK] = F_SETLKW, [F_TLOCK] = F_SETLK, [F_TEST] = F_GETLK};
    struct flock range = {command == F_ULOCK ? F_UNLCK : F_WRLCK, SEEK_CUR, .l_len = length};

    if ((unsigned)command >= ARRAY_SIZE(commands))
        return posix_status(EINVAL);

    int answer = file_lock_control(number, commands[command], &range);

    return or_errno(answer == 0 && command == F_TEST && range.l_type != F_UNLCK ? -EACCES : answer);
}

/* As on Linux, a lock that changes its type is first released. */
static int lock_whole(int number, int operation)
{
    INSIDE_STORE;
    const struct description *open = description_of(number);
    int how = operation & ~LOCK_NB;

    if (!open || (how != LOCK_SH && how != LOCK_EX && how != LOCK_UN))
        return open ? -EINVAL : -EBADF;

    int type = how == LOCK_SH ? F_RDLCK : how == LOCK_EX ? F_WRLCK : F_UNLCK;
    struct file_lock wanted = {.description = open, .end = INT64_MAX, .type = type};

    if (obstacle(open->node, &wanted))
        release(open->node, &wanted);
    return change(open->node, &wanted, !(operation & LOCK_NB));
}

int flock(int number, int operation)
{
    return or_errno(UNCANCELABLE(BLOCKING(HANDLER_WITHOUT_RESTART, lock_whole(number, operation))));
}
