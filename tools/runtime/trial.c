/* Shows whether the explorer understands a compiler's assembly. Two threads count: with no lock if
 * the argument is "racy", under one of inline assembly if it is "locked", and outside their array
 * if it is "wide". It needs none of the primitives that a lab may leave unwritten. */
#include <assert.h>
#include <pthread.h>

static int lock, counts[1];

static int exchange(int value)
{
    __asm__ volatile("xchgl %0, %1" : "+r"(value), "+m"(lock) : : "memory");
    return value;
}

/* Compilers touch each page of a large frame as they make it, and in several ways. */
static int through_a_large_frame(int value)
{
    int slots[5000];

    slots[0] = value;
    slots[4999] = slots[0];
    return slots[4999];
}

static void *count(void *way)
{
    char letter = *(char *)way;
    int *counter = counts + (letter == 'w');

    while (letter != 'r' && exchange(1))
        continue;
    ++*counter;
    if (letter != 'r')
        exchange(0);
    return NULL;
}

int main(int argc, char **argv)
{
    pthread_t threads[2];

    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, count, argv[argc - 1]);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    assert(through_a_large_frame(counts[0]) == 2);
    return 0;
}
