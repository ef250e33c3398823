/* Uses of a local variable whose function has returned. */
#include "cases.h"

sem_t delivered;

void *deliver_twice(void *mailbox)
{
    int *slots = mailbox;

    slots[0] = 1;
    if (!mended)
        sem_post(&delivered);
    slots[1] = 2;
    if (mended)
        sem_post(&delivered);
    return NULL;
}

pthread_t order_delivery(void)
{
    int mailbox[300]; /* so deep that no later call uses its first slots again */
    pthread_t courier = start(deliver_twice, mailbox);

    sem_wait(&delivered);
    return courier;
}

void returned_frame(void)
{
    sem_init(&delivered, 0, 0);
    join(order_delivery());
}

int tally;

void *look_at(void *number)
{
    return (void *)(long)*(int *)number;
}

void lend_a_local(void)
{
    int local = 1;

    start(look_at, mended ? &tally : &local);
}

void frame_left_before_main_ends(void)
{
    lend_a_local();
    pthread_exit(NULL);
}

void *check_ones(void *numbers)
{
    for (int i = 0; i < 100; i++)
        assert(((int *)numbers)[i] == 1);
    return NULL;
}

void *check_ones_late(void *numbers)
{
    pthread_mutex_lock(&lock);
    return check_ones(numbers);
}

int main(int argc, char **argv)
{
    if (strncmp(argv[1], "main_returns", strlen("main_returns")) == 0) {
        bool is_late = strcmp(argv[1], "main_returns_first") == 0;
        int ones[100];

        for (int i = 0; i < 100; i++)
            ones[i] = 1;
        pthread_t checker = start(is_late ? check_ones_late : check_ones, ones);
        if (argc > 2)
            join(checker);
        return 0;
    }
    CASE(returned_frame);
    CASE(frame_left_before_main_ends);
    return 2;
}
