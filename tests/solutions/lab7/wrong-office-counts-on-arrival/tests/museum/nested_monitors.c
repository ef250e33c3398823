/* Built with: scenes/post.c */
#include "scenes/post.h"

enum { DELIVERED };

static int box;
static monitor_t office;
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
    monitor_init(&office, 0);
    sync_set_name(&office, "office");
}

void office_close(void)
{
    sync_destroy(&office);
}

void send(int letter)
{
    monitor_enter(&office);
    box_put(letter);
    served++;
    monitor_leave(&office);
}

int collect(void)
{
    monitor_enter(&office);
    served++;
    monitor_leave(&office);
    return box_take();
}

int customers_served(void)
{
    monitor_enter(&office);
    int count = served;
    monitor_leave(&office);
    return count;
}
