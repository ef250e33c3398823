/* Built with: scenes/post.c */
#include "scenes/post.h"

enum { DELIVERED };

static int box;
static int served;

static void box_put(int letter)
{
    monitor_enter(&monitor);
    box = letter;
    cond_signal(&monitor.cv[DELIVERED]);
    monitor_leave(&monitor);
}

static int box_take(void)
{
    monitor_enter(&monitor);
    while (box == 0)
        cond_wait(&monitor.cv[DELIVERED]);
    int letter = box;
    box = 0;
    monitor_leave(&monitor);
    return letter;
}

void office_open(void)
{
    served = 0;
}

void office_close(void)
{
}

void send(int letter)
{
    box_put(letter);
    __atomic_add_fetch(&served, 1, __ATOMIC_SEQ_CST);
}

int collect(void)
{
    int letter = box_take();
    __atomic_add_fetch(&served, 1, __ATOMIC_SEQ_CST);
    return letter;
}

int customers_served(void)
{
    return __atomic_load_n(&served, __ATOMIC_SEQ_CST);
}
