/* Built with: scenes/board.c */
#include "scenes/board.h"

enum { POSTED };

static int pinned;

void board_post(int notice)
{
    monitor_enter(&monitor);
    pinned = notice;
    cond_signal(&monitor.cv[POSTED]);
    cond_signal(&monitor.cv[POSTED]);
    monitor_leave(&monitor);
}

int board_read(void)
{
    monitor_enter(&monitor);
    while (pinned == 0)
        cond_wait(&monitor.cv[POSTED]);
    int notice = pinned;
    monitor_leave(&monitor);
    return notice;
}

int board_remove(void)
{
    monitor_enter(&monitor);
    while (pinned == 0)
        cond_wait(&monitor.cv[POSTED]);
    int notice = pinned;
    pinned = 0;
    monitor_leave(&monitor);
    return notice;
}
