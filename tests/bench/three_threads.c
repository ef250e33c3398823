/* What `syncore bench` gives the explorer, as a kernel scenario and as a user program: three
 * threads that each add to a total three times, with a semaphore as the lock. */
#include <assert.h>
#include <sem.h>
#include <thread.h>

enum { THREADS = 3, ROUNDS = 3 };

static semaphore_t lock;
static int total;

static int add(void *unused)
{
    (void)unused;
    for (int round = 0; round < ROUNDS; round++) {
        down(&lock);
        total++;
        up(&lock);
    }
    return 0;
}

int main(void)
{
    int ids[THREADS];

    sem_init(&lock, 1);
    for (int i = 0; i < THREADS; i++)
        ids[i] = thread_create(add, NULL);
    for (int i = 0; i < THREADS; i++)
        thread_join(ids[i], NULL);
    assert(total == THREADS * ROUNDS);
    return sync_destroy(&lock);
}
