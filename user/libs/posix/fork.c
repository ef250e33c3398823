/* POSIX's fork, after which the child makes its own copy of each object: see object_ready. */
#include <explore_library.h>
#include <posix/posix.h>
#include <runtime.h>
#include <unistd.h>

#pragma weak timers_forget

enum { FORK_HANDLERS_MAX = 32 };
enum moment { BEFORE, IN_PARENT, IN_CHILD, MOMENTS };

/* Guarded by library_lock. */
static void (*handlers[FORK_HANDLERS_MAX][MOMENTS])(void);
static int handler_count;

int pthread_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void))
{
    word_lock(&library_lock);
    bool fits = handler_count < FORK_HANDLERS_MAX;

    if (fits) {
        handlers[handler_count][BEFORE] = before;
        handlers[handler_count][IN_PARENT] = in_parent;
        handlers[handler_count++][IN_CHILD] = in_child;
    }
    word_unlock(&library_lock);
    return fits ? 0 : ENOMEM;
}

static void run_handlers(enum moment moment, int count)
{
    for (int i = 0; i < count; i++) {
        word_lock(&library_lock);
        void (*handler)(void) = handlers[moment == BEFORE ? count - 1 - i : i][moment];

        word_unlock(&library_lock);
        if (handler)
            handler();
    }
}

pid_t fork(void)
{
    if (explore_is_format_1()) /* the child then shared its parent's objects */
        return or_errno(answer_of(process_fork()));

    int count = PEEK(handler_count);

    run_handlers(BEFORE, count);
    if (PEEK(live_threads) > 1)
        explore_order(&fork_depth); /* the others may go first, before we hold library_lock */
    signals_hold();                 /* or a handler could use the parent's objects in the child */

    int pid = process_fork();

    if (pid == 0) {
        fork_depth++;
        if (timers_forget)
            timers_forget();
    }
    signals_release();
    run_handlers(pid == 0 ? IN_CHILD : IN_PARENT, count);
    return or_errno(answer_of(pid));
}

pid_t vfork(void)
{
    explore_caveat("vfork was taken for fork: on Linux its child shares the parent's memory");
    return fork();
}
