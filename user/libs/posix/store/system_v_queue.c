/* System V's message queues, with the limits that Linux gives them. */
#include <posix/store/messages.h>
#include <posix/store/system_v.h>
#include <sys/msg.h>

enum { MESSAGE_SIZE_MAX = 8192, QUEUE_SIZE = 16384 };

struct envelope {
    long type;
    char text[];
};

int msgget(key_t key, int flags)
{
    INSIDE_STORE;
    struct node *queue;
    int answer = ipc_get(NODE_QUEUE, key, flags, 0, 0, &queue);

    if (answer == true)
        queue->size_max = queue->message_count_max = QUEUE_SIZE;
    return answer < 0 ? or_errno(answer) : queue->id;
}

static int send(int id, const struct envelope *envelope, size_t size, int flags)
{
    INSIDE_STORE;
    struct node *queue = ipc_find(NODE_QUEUE, id);

    if (!queue || size > MESSAGE_SIZE_MAX || envelope->type < 1)
        return -EINVAL;

    int answer = queue_send(queue, &(struct message){.type = envelope->type, .size = size},
                            envelope->text, flags & IPC_NOWAIT ? NO_WAIT : FOREVER);

    return answer == -ETIMEDOUT ? -EAGAIN : answer;
}

static int receive(int id, struct envelope *envelope, size_t size, struct choice choice)
{
    INSIDE_STORE;
    struct node *queue = ipc_find(NODE_QUEUE, id);

    if (!queue || size > INT32_MAX)
        return -EINVAL;

    int answer = queue_receive(queue, &choice, envelope->text, size,
                               choice.flags & IPC_NOWAIT ? NO_WAIT : FOREVER);

    if (answer >= 0)
        envelope->type = choice.type;
    return answer == -ETIMEDOUT ? -ENOMSG : answer;
}

int msgsnd(int id, const void *message, size_t size, int flags)
{
    return or_errno(BLOCKING(ANY_HANDLER, send(id, message, size, flags)));
}

ssize_t msgrcv(int id, void *message, size_t size, long type, int flags)
{
    struct choice choice = {.type = type, .flags = flags};

    return or_errno(BLOCKING(ANY_HANDLER, receive(id, message, size, choice)));
}

int msgctl(int id, int command, struct msqid_ds *facts)
{
    INSIDE_STORE;
    struct node *queue = ipc_find(NODE_QUEUE, id);

    if (!queue || (unsigned)command > IPC_STAT)
        return posix_status(EINVAL);
    if (command == IPC_STAT) {
        *facts =
            (struct msqid_ds){ipc_permissions(queue),           .msg_cbytes = queue->size,
                              .msg_qnum = queue->message_count, .msg_qbytes = queue->size_max,
                              .msg_lspid = queue->last_writer,  .msg_lrpid = queue->last_reader};
    } else if (command == IPC_SET) {
        queue->mode = facts->msg_perm.mode & 0777;
        queue->size_max = queue->message_count_max = facts->msg_qbytes;
        store_announce(&queue->writable);
    } else {
        ipc_remove(queue);
    }
    return 0;
}
