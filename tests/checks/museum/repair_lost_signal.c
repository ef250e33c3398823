/* Built with: ../../museum/lost_signal[_fixed].c ../../museum/scenes/news.c */
#include "../../museum/scenes/news.h"

#include <check.h>

static mutex_t lock;
static int turn; /* guarded by the lock */

static void pass_turn(void)
{
    turn++;
    news_signal_all();
}

static void pass_turn_and_wait(void)
{
    int mine = turn + 2;

    pass_turn();
    news_wait(&lock);
    assert(turn == mine);
}

static void partner(void)
{
    mutex_lock(&lock);
    pass_turn_and_wait();
    pass_turn();
    mutex_unlock(&lock);
}

/* The scene has one signal, so it cannot tell if a signal also ends a wait that begins later. */
static void scene_and_turns(void)
{
    scene();
    mutex_init(&lock, MUTEX_PLAIN);
    news_init();
    mutex_lock(&lock);
    stage_start("cleo", partner);
    pass_turn_and_wait();
    pass_turn_and_wait();
    mutex_unlock(&lock);
    stage_join_all();
    news_destroy();
    sync_destroy(&lock);
}

CHECK(repair_lost_signal, "explore")
{
    stage_perform(scene_and_turns, NULL);
}
