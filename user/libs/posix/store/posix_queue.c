/* POSIX's message queues. As on Linux, an mqd_t is a descriptor. */
#include <mqueue.h>
#include <posix/store/messages.h>
#include <stdarg.h>
#include <unistd.h>

#define FOLDER "/dev/mqueue/"

static const struct mq_attr usual = {.mq_maxmsg = 10, .mq_msgsize = 8192};
static const struct mq_attr roots_limit = {.mq_maxmsg = 65536, .mq_msgsize = FILE_SIZE_MAX};

static bool is_within(const struct mq_attr *shape, const struct mq_attr *limit)
{
    return shape->mq_maxmsg > 0 && shape->mq_maxmsg <= limit->mq_maxmsg && shape->mq_msgsize > 0 &&
           shape->mq_msgsize <= limit->mq_msgsize;
}

static int open_queue(const char *name, int flags, const struct mq_attr *shape)
{
    INSIDE_STORE;
    char path[OBJECT_PATH_SIZE];
    struct node *queue;
    int answer = name[0] == '/' ? object_path(path, FOLDER, name) : -EINVAL;

    if (answer < 0 || (answer = node_open(path, flags, NODE_POSIX_QUEUE, 0666, &queue)) < 0)
        return answer;
    if (answer == true) {
        if (!is_within(shape, &roots_limit)) {
            node_unlink(queue);
            return -EINVAL;
        }
        if (!is_within(shape, &usual))
            explore_caveat("a message queue is larger than Linux lets anybody but root have");
        queue->message_count_max = shape->mq_maxmsg;
        queue->message_size_max = shape->mq_msgsize;
        queue->size_max = SHARED_SIZE;
    }
    return descriptor_open(queue, flags | O_CLOEXEC);
}

mqd_t mq_open(const char *name, int flags, ...)
{
    const struct mq_attr *shape = NULL;
    va_list arguments;

    va_start(arguments, flags);
    if (flags & O_CREAT) {
        (void)va_arg(arguments, mode_t);
        shape = va_arg(arguments, const struct mq_attr *);
    }
    va_end(arguments);
    return or_errno(open_queue(name, flags, shape ? shape : &usual));
}

int mq_close(mqd_t number)
{
    return UNCANCELABLE(close(number));
}

int mq_unlink(const char *name)
{
    return object_unlink(FOLDER, name);
}

static struct description *find(mqd_t number)
{
    struct description *open = description_of(number);

    return open && open->node->kind == NODE_POSIX_QUEUE ? open : NULL;
}

static bool choose_timeout(timeout_t *timeout, int flags, const struct timespec *deadline)
{
    *timeout = FOREVER;
    if (deadline &&
        (deadline->tv_sec < 0 || !timeout_from_timespec(timeout, CLOCK_REALTIME, deadline)))
        return false;
    if (flags & O_NONBLOCK)
        *timeout = NO_WAIT;
    return true;
}

static int refusal(int answer, timeout_t timeout)
{
    return answer == -ETIMEDOUT && timeout.deadline == 0 ? -EAGAIN : answer;
}

static int send(mqd_t number, const struct message *header, const char *text,
                const struct timespec *deadline)
{
    INSIDE_STORE;
    const struct description *open = find(number);
    timeout_t timeout;

    if (!open || !is_writable(open->flags))
        return -EBADF;
    if (header->priority >= MQ_PRIO_MAX || !choose_timeout(&timeout, open->flags, deadline))
        return -EINVAL;
    if (header->size > open->node->message_size_max)
        return -EMSGSIZE;
    return refusal(queue_send(open->node, header, text, timeout), timeout);
}

static int receive(mqd_t number, struct choice *choice, char *text, size_t size,
                   const struct timespec *deadline)
{
    INSIDE_STORE;
    const struct description *open = find(number);
    timeout_t timeout;

    if (!open || !is_readable(open->flags))
        return -EBADF;
    if (!choose_timeout(&timeout, open->flags, deadline))
        return -EINVAL;
    if (size < open->node->message_size_max)
        return -EMSGSIZE;
    return refusal(queue_receive(open->node, choice, text, size, timeout), timeout);
}

int mq_timedsend(mqd_t number, const char *text, size_t size, unsigned priority,
                 const struct timespec *deadline)
{
    struct message header = {.priority = priority, .size = size};

    return or_errno(BLOCKING(HANDLER_WITHOUT_RESTART, send(number, &header, text, deadline)));
}

ssize_t mq_timedreceive(mqd_t number, char *text, size_t size, unsigned *priority,
                        const struct timespec *deadline)
{
    struct choice choice = {0};
    int answer = BLOCKING(HANDLER_WITHOUT_RESTART, receive(number, &choice, text, size, deadline));

    if (answer >= 0 && priority)
        *priority = choice.priority;
    return or_errno(answer);
}

int mq_send(mqd_t number, const char *text, size_t size, unsigned priority)
{
    return mq_timedsend(number, text, size, priority, NULL);
}

ssize_t mq_receive(mqd_t number, char *text, size_t size, unsigned *priority)
{
    return mq_timedreceive(number, text, size, priority, NULL);
}

int mq_setattr(mqd_t number, const struct mq_attr *wanted, struct mq_attr *previous)
{
    INSIDE_STORE;
    struct description *open = find(number);

    if (!open)
        return posix_status(EBADF);

    const struct node *queue = open->node;
    struct mq_attr present = {open->flags & O_NONBLOCK, (long)queue->message_count_max,
                              (long)queue->message_size_max, (long)queue->message_count};

    if (wanted)
        open->flags = (open->flags & ~O_NONBLOCK) | (wanted->mq_flags & O_NONBLOCK);
    if (previous)
        *previous = present;
    return 0;
}

int mq_getattr(mqd_t number, struct mq_attr *present)
{
    return mq_setattr(number, NULL, present);
}
