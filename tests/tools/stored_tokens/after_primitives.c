/* A lost update, whose racing instructions come after many of a primitive's. */
#include <assert.h>
#include <sem.h>
#include <thread.h>

semaphore_t start;
int total;

int add(void *unused)
{
    down(&start);
    total++;
    return 0;
}

int main(void)
{
    sem_init(&start, 2);
    int first = thread_create(add, 0), second = thread_create(add, 0);
    thread_join(first, 0);
    thread_join(second, 0);
    assert(total == 2);
    return 0;
}
