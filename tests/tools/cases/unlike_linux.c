/* Where the library here would be kinder than Linux's, if it did not take care. */
#include "cases.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/wait.h>

void *print_and_lock(void *side)
{
    if (side && !mended)
        flockfile(stdout);
    pthread_mutex_lock(&lock);
    puts("a line");
    pthread_mutex_unlock(&lock);
    if (side && !mended)
        funlockfile(stdout);
    return NULL;
}

void stream_lock_out_of_order(void)
{
    together(2, print_and_lock);
}

void pipe_of_odd_pieces(void)
{
    static char piece[2049];
    int ends[2];

    pipe(ends);
    for (int i = 0; i < (mended ? 3 : 17); i++)
        write(ends[1], piece, sizeof piece);
}

void no_zombies(void)
{
    sigaction(SIGCHLD, &(struct sigaction){.sa_flags = mended ? 0 : SA_NOCLDWAIT}, NULL);
}

int pipes[2][2];
char inboxes[2][4];

void *fetch(void *side)
{
    read(pipes[side != NULL][0], inboxes[side && mended], 4);
    return NULL;
}

void two_pipes_and_one_buffer(void)
{
    for (int i = 0; i < 2; i++)
        pipe(pipes[i]), write(pipes[i][1], "note", 4);
    together(2, fetch);
}

void *send_or_fetch(void *side)
{
    side ? write(pipes[0][1], inboxes[0], 4) : read(pipes[0][0], inboxes[0], 4);
    return NULL;
}

void one_buffer_through_its_pipe(void)
{
    pipe(pipes[0]);
    together(2, send_or_fetch);
}

sem_t nearly_done;

void *post_and_end(void *unused)
{
    sem_post(&nearly_done);
    return NULL;
}

void last_post_is_not_the_end(void)
{
    sem_init(&nearly_done, 0, 0);
    pthread_t id = start(post_and_end, NULL);
    sem_wait(&nearly_done);
    assert(pthread_tryjoin_np(id, NULL) == 0 || mended);
}

FILE *journal;

void *write_under_lock(void *unused)
{
    pthread_mutex_lock(&lock);
    fputs("entry", journal);
    if (!mended)
        fflush(journal);
    pthread_mutex_unlock(&lock);
    return NULL;
}

void canceled_only_when_it_writes(void)
{
    journal = fopen("journal", "w");
    pthread_t id = start(write_under_lock, NULL);
    pthread_cancel(id);
    join(id);
    pthread_mutex_lock(&lock);
    fclose(journal);
}

void *fill_inbox(void *side)
{
    inboxes[0][0] = 1;
    return NULL;
}

void read_inbox(void)
{
    assert(inboxes[0][0] <= 1);
}

void handler_after_the_last_thread(void)
{
    atexit(read_inbox);
    start(fill_inbox, NULL);
    if (mended)
        pthread_exit(NULL);
    sem_init(&nearly_done, 0, 0);
    sem_post(&nearly_done);
}

void killed_between_stores(void)
{
    int *pair = mmap(NULL, 8, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int child = fork();

    if (child == 0)
        pair[0] = pair[1] = 1, _exit(0);
    if (!mended)
        kill(child, SIGKILL);
    wait(NULL);
}

fd_set watched;
char numbers[] = "12 34";

void *select_or_scan(void *side)
{
    int number;

    lock_if_mended();
    if (pipes[0][0])
        select(pipes[0][0] + 1, &watched, NULL, NULL, NULL);
    else if (side)
        numbers[4] = '5';
    else
        sscanf(numbers, "%d", &number);
    unlock_if_mended();
    return NULL;
}

void one_set_for_two_selects(void)
{
    pipe(pipes[0]);
    write(pipes[0][1], "x", 1);
    FD_SET(pipes[0][0], &watched);
    together(2, select_or_scan);
}

void end_of_a_scanned_string(void)
{
    together(2, select_or_scan);
}

pthread_t first_thread;

void *ask_for_the_unmodelled(void *way)
{
    static char buffer[BUFSIZ];

    switch ((long)way) {
    case 0:
        return (void *)(long)pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    case 1:
        return (void *)(long)setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    case 2:
        return (void *)(long)fflush(NULL);
    case 5:
        return (void *)(long)pthread_setname_np(first_thread, "first");
    default:
        if ((way == (void *)3 ? vfork() : fork()) == 0)
            _exit(0);
        return (void *)(long)waitpid(-1, NULL, way == (void *)3 ? 0 : WNOHANG);
    }
}

int main(int argc, char **argv)
{
    CASE(stream_lock_out_of_order);
    CASE(pipe_of_odd_pieces);
    CASE(no_zombies);
    CASE(two_pipes_and_one_buffer);
    CASE(last_post_is_not_the_end);
    CASE(canceled_only_when_it_writes);
    CASE(handler_after_the_last_thread);
    CASE(killed_between_stores);
    CASE(one_buffer_through_its_pipe);
    CASE(one_set_for_two_selects);
    CASE(end_of_a_scanned_string);
    first_thread = pthread_self();
    if (strcmp(argv[1], "unmodelled") == 0)
        return join(start(ask_for_the_unmodelled, (void *)atol(argv[2]))), 0;
    return 2;
}
