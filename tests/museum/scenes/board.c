/* One thread reads a notice and another removes one. The second notice goes up only when the first
 * has gone, and is there for a reader who missed the first. */
/* Built with: stage.c */
#include "board.h"

static void reader(void)
{
    int notice = board_read();

    assert(notice == 1 || notice == 2);
}

static void remover(void)
{
    assert(board_remove() == 1);
}

void scene(void)
{
    stage_monitor("board", SIGNAL_AND_CONTINUE);
    stage_start("reader", reader);
    stage_start("remover", remover);
    board_post(1);
    stage_join_last();
    board_post(2);
    assert(board_read() == 2);
}
