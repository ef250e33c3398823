/* Built with: ../../museum/wrong_waiter[_fixed].c ../../museum/scenes/board.c */
#include "../../museum/scenes/board.h"

#include <linearize/specs/board.h>
#include <scenes.h>

static void create(int size, int variant)
{
    (void)size, (void)variant;
    monitor_init_as(&monitor, CONDITIONS, SIGNAL_AND_CONTINUE);
}

static int call(const struct request *request)
{
    if (request->kind != POST)
        return request->kind == READ ? board_read() : board_remove();
    board_post(request->argument);
    return 0;
}

static const struct subject subject = {&board_spec, create, .call = call};

CHECK(repair_wrong_waiter, "scenes bound=1")
{
    SCENES(&subject, .threads = 4, .length = 4, .together = 2, .walks = 30, .crowd = 10);
}
