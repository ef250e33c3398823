/* Three windows sell the last two tickets.
 * MISTAKE: a window that finds none left closes without unlocking. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>

typedef int bool;
#define true 1

int tickets = 2, sold;
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

void *window(void *name)
{
    bool open = true;

    while (open) {
        pthread_mutex_lock(&mutex);
        open = tickets > 0;
#ifdef MISTAKE
        if (!open)
            break;
#endif
        if (open) {
            printf("%s sells ticket %d\n", (char *)name, tickets--);
            sold++;
        }
        pthread_mutex_unlock(&mutex);
    }
    return NULL;
}

int main(void)
{
    char *names[] = {"east", "west", "north"};
    pthread_t windows[3];

    for (int i = 0; i < 3; i++)
        pthread_create(windows + i, NULL, window, names[i]);
    for (int i = 0; i < 3; i++)
        pthread_join(windows[i], NULL);
    assert(sold == 2);
    return 0;
}
