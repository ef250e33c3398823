/* A queue of messages, by priority and then by age. A message that a waiting receiver wants goes
 * straight to that one, so that its sender cannot take it back in place of the reply.
 *
 * Invariant: no message in the queue is wanted by a request that has none.
 *     readable    a request has been given a message, or the queue removed
 *     writable    a message has been taken, or the queue removed */
#include <posix/store/messages.h>
#include <string.h>
#include <sys/msg.h>

struct request {
    struct claim claim;
    struct choice choice;
    size_t size;
    struct message *message;
};

static bool is_removed(const struct node *queue)
{
    return queue->kind == NODE_QUEUE && queue->id == 0;
}

static bool wants(const struct choice *choice, long type)
{
    if (choice->type > 0)
        return (type == choice->type) == !(choice->flags & MSG_EXCEPT);
    return choice->type == 0 || -type >= choice->type;
}

static bool fits(const struct choice *choice, const struct message *message, size_t size)
{
    return message->size <= size || (choice->flags & MSG_NOERROR);
}

static void deliver(struct node *queue, struct message *message)
{
    struct message **link = &queue->messages;

    for (struct claim *claim = queue->requests; claim; claim = claim->next) {
        struct request *request = (struct request *)claim;

        if (!request->message && wants(&request->choice, message->type) &&
            fits(&request->choice, message, request->size)) {
            request->message = message;
            return;
        }
    }
    while (*link && (*link)->priority >= message->priority)
        link = &(*link)->next;
    message->next = *link;
    *link = message;
    queue->size += message->size;
    queue->message_count++;
}

static int await(struct node *queue, struct store_condition *condition, const char *what,
                 timeout_t timeout)
{
    int answer = timeout.deadline == 0 ? -ETIMEDOUT : store_wait(condition, what, timeout);

    return is_removed(queue) && answer != -ECANCELED ? -EIDRM : answer;
}

int queue_send(struct node *queue, const struct message *header, const void *text,
               timeout_t timeout)
{
    HOLDING(queue);

    while (queue->size + header->size > queue->size_max ||
           queue->message_count >= queue->message_count_max) {
        int answer = await(queue, &queue->writable, "\"a queue has room\"", timeout);

        if (answer < 0)
            return answer;
    }

    struct message *message = record_new(sizeof *message + header->size);

    if (!message)
        return -ENOMEM;
    *message = *header;
    memcpy(message->text, text, header->size);
    deliver(queue, message);
    queue->last_writer = this_member->pid;
    store_announce(&queue->readable);
    return 0;
}

/* The link to the first message that is wanted; for a negative type, to the first of the lowest. */
static struct message **best(struct node *queue, const struct choice *choice)
{
    struct message **found = NULL;

    for (struct message **link = &queue->messages; *link; link = &(*link)->next)
        if (wants(choice, (*link)->type) &&
            (!found || (choice->type < 0 && (*link)->type < (*found)->type)))
            found = link;
    return found;
}

static int take(struct node *queue, struct request *request)
{
    struct message **link = best(queue, &request->choice);

    if (!link)
        return 0;
    if (!fits(&request->choice, *link, request->size))
        return -E2BIG;
    request->message = *link;
    *link = request->message->next;
    queue->size -= request->message->size;
    queue->message_count--;
    store_announce(&queue->writable);
    return 0;
}

int queue_receive(struct node *queue, struct choice *choice, void *text, size_t size,
                  timeout_t timeout)
{
    HOLDING(queue);
    struct request *request = record_new(sizeof *request);
    int answer = 0;

    if (!request)
        return -ENOMEM;
    claim_append(&queue->requests, &request->claim);
    request->choice = *choice;
    request->size = size;
    while (!request->message && answer == 0 && (answer = take(queue, request)) == 0 &&
           !request->message)
        answer = await(queue, &queue->readable, "\"a message has come\"", timeout);

    struct message *message = request->message;

    claim_remove(&queue->requests, &request->claim);
    if (!message)
        return answer;
    if (answer == -ECANCELED) {
        deliver(queue, message);
        store_announce(&queue->readable);
        return answer;
    }
    size = message->size < size ? message->size : size;
    memcpy(text, message->text, size);
    choice->type = message->type;
    choice->priority = message->priority;
    queue->last_reader = this_member->pid;
    record_free(message);
    return (int)size;
}
