/* One customer sends a letter, and another collects it. */
/* Built with: stage.c */
#include "post.h"

enum { LETTER = 7 };

static void collector(void)
{
    assert(collect() == LETTER);
}

void scene(void)
{
    stage_monitor("box", SIGNAL_URGENT);
    office_open();
    stage_start_with("sender", send, LETTER);
    stage_start("collector", collector);
    stage_join_all();
    assert(customers_served() == 2);
    office_close();
}
