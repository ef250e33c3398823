/* The bounded buffer of messages under both System V's queues and POSIX's. */
#pragma once

#include <posix/store/store.h>

/* Which message a receiver wants, as msgrcv has it; and after the call, which it got. */
struct choice {
    long type;
    int flags;
    unsigned priority;
};

/* Both answer -ETIMEDOUT if they would have to wait any longer, and -EIDRM. */
int queue_send(struct node *queue, const struct message *header, const void *text,
               timeout_t timeout);
int queue_receive(struct node *queue, struct choice *choice, void *text, size_t size,
                  timeout_t timeout);
