/* Numbers go through a buffer, in a Hoare monitor. They must all come out, in order. */
/* Built with: stage.c */
#include "buffer.h"

enum { ITEMS = 3 };

static void producer(void)
{
    for (int item = 1; item <= ITEMS; item++)
        put(item);
}

static void consumer(void)
{
    for (int expected = 1; expected <= ITEMS; expected++)
        assert(take() == expected);
}

void scene(void)
{
    stage_monitor("buffer", SIGNAL_URGENT);
    stage_start("consumer", consumer);
    stage_start("producer", producer);
}
