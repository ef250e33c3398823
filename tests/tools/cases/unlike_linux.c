/* Where the library here would be kinder than Linux's, if it did not take care. */
#include "cases.h"

#include <signal.h>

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

int main(int argc, char **argv)
{
    CASE(stream_lock_out_of_order);
    CASE(pipe_of_odd_pieces);
    CASE(no_zombies);
    return 2;
}
