/* A Mesa monitor built from semaphores. (The kernel's hoare.c builds Hoare's from them.)
 *
 * It is tempting to let all the waiters of a condition share one semaphore. But a waiter has to
 * leave the monitor before its `down`, and the signaller stays inside after its `up`. So a later
 * waiter could get to `down` first, and take a signal that was given before it began to wait.
 * Here each waiter brings a semaphore of its own, which nobody else can take from. */
#include <assert.h>
#include <sem.h>
#include <stdio.h>
#include <thread.h>

struct mesa {
    semaphore_t entry; /* 1 while nobody is inside */
};

struct sleeper {
    semaphore_t signalled;
    struct sleeper *next;
};

/* A queue of sleepers, guarded by the monitor. A zero-filled one is empty. */
struct mesa_condition {
    struct sleeper *first, *last;
};

static void mesa_enter(struct mesa *m)
{
    down(&m->entry);
}

static void mesa_leave(struct mesa *m)
{
    up(&m->entry);
}

static void mesa_wait(struct mesa *m, struct mesa_condition *condition)
{
    struct sleeper self = {.next = NULL};

    assert(sem_init(&self.signalled, 0) == 0);
    if (condition->first)
        condition->last->next = &self;
    else
        condition->first = &self;
    condition->last = &self;
    mesa_leave(m);
    down(&self.signalled); /* a signal since the line above is not lost: the semaphore keeps it */
    mesa_enter(m);
    sync_destroy(&self.signalled); /* only now is the signaller sure to have finished with it */
}

static void mesa_signal(struct mesa_condition *condition)
{
    struct sleeper *sleeper = condition->first;

    if (sleeper) {
        condition->first = sleeper->next;
        up(&sleeper->signalled);
    }
}

static void mesa_broadcast(struct mesa_condition *condition)
{
    while (condition->first)
        mesa_signal(condition);
}

/* The trial: players take turns in a ring. */

enum { PLAYERS = 4, ROUNDS = 10 };

static struct mesa game; /* guards the variables below */
static struct mesa_condition turn_changed;
static int turn, players;

/* Returns the number of the turn that it took. */
static int take_turn(int player)
{
    mesa_enter(&game);
    while (turn % players != player)
        mesa_wait(&game, &turn_changed);
    int taken = turn++;
    mesa_broadcast(&turn_changed);
    mesa_leave(&game);
    return taken;
}

static int play(void *number)
{
    int player = (intptr_t)number;

    for (int round = 0; round < ROUNDS; round++)
        assert(take_turn(player) == round * players + player);
    return 0;
}

int main(void)
{
    int ids[PLAYERS];

    players = PLAYERS;
    assert(sem_init(&game.entry, 1) == 0);
    for (intptr_t i = PLAYERS - 1; i >= 0; i--)
        ids[i] = thread_create(play, (void *)i);
    for (int i = 0; i < PLAYERS; i++)
        assert(thread_join(ids[i], NULL) == 0);
    cprintf("%d players took %d turns in strict rotation\n", PLAYERS, turn);
    return sync_destroy(&game.entry);
}
