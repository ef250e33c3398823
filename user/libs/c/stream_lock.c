/* These have a file to themselves, so that stream.c can tell whether a program uses them. */
#include <c/stream.h>

void flockfile(FILE *stream)
{
    pthread_mutex_lock(&stream->lock);
}

int ftrylockfile(FILE *stream)
{
    return pthread_mutex_trylock(&stream->lock);
}

void funlockfile(FILE *stream)
{
    pthread_mutex_unlock(&stream->lock);
}
