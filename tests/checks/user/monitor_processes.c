/* Semaphores and monitors shared between processes. */
#include <ulib.h>

#include "../monitor/cast.h"

/* Runs `body` in a child process, and returns when that has blocked or ended. */
static int start_process(int (*body)(void *))
{
    int pid = fork();

    if (pid == 0)
        exit(body(&(struct role){.name = 'C', .timeout = FOREVER}));
    assert(pid > 0);
    thread_settle();
    return pid;
}

static int status_of(int pid)
{
    int status;

    assert(waitpid(pid, &status) == 0);
    return status;
}

static semaphore_t ping, pong;

static int answer(void *unused)
{
    (void)unused;
    return down(&ping) + up(&pong);
}

CHECK(sem_handle_passes_to_a_forked_child, "")
{
    sem_init(&ping, 0);
    sem_init(&pong, 0);
    int first = start_process(answer), second = start_process(answer);
    assert(sem_waiters(&ping) == 2);
    assert(kill(first) == 0 && status_of(first) == -E_KILLED); /* and takes no permit */
    assert(up(&ping) == 0 && down(&pong) == 0);
    assert(status_of(second) == 0 && sem_value(&ping) == 0);
}

CHECK(sem_negative_value_is_an_error, "")
{
    assert(sem_init(&ping, -1) == -E_INVAL);
}

static void signal_a_child(enum discipline discipline)
{
    make_monitor(discipline);
    int child = start_process(waiter);
    signal_once(0);
    assert(status_of(child) == 0);
    finish(&m);
}

CHECK(monitor_handle_passes_to_a_forked_child, "")
{
    signal_a_child(SIGNAL_URGENT);
}

CHECK(discipline_handle_passes_to_a_forked_child, "")
{
    under_the_others(signal_a_child);
}

CHECK(monitor_survives_a_process_killed_on_next, "points=2")
{
    make_monitor(SIGNAL_URGENT);
    struct role *a = start(lingerer, 'A');
    int child = start_process(signaller);
    start(newcomer, 'E');
    assert(sem_waiters(&m.next) == 1);
    assert(kill(child) == 0 && status_of(child) == -E_KILLED);
    thread_unpark(a->id);
    expect("AE");
    finish(&m);
}

CHECK(monitor_signal_passes_over_a_killed_process, "")
{
    make_monitor(SIGNAL_URGENT);
    int child = start_process(waiter);
    start(waiter, 'B');
    assert(kill(child) == 0 && status_of(child) == -E_KILLED);
    signal_once(0);
    expect("B");
    finish(&m);
}

CHECK(monitor_process_killed_inside_is_an_error_for_the_others, "")
{
    make_monitor(SIGNAL_URGENT);
    int child = start_process(lingerer);
    struct role *s = start(signaller, 'S'), *e = start(newcomer, 'E');
    assert(kill(child) == 0 && status_of(child) == -E_KILLED);
    assert(outcome(s) == -E_OWNER_DEAD && outcome(e) == -E_OWNER_DEAD);
    finish(&m);
}

CHECK(monitor_bad_arguments_are_errors, "")
{
    assert(monitor_init(&m, MONITOR_CONDITIONS_MAX + 1) == -E_INVAL);
    assert(monitor_init(&m, (size_t)-1) == -E_INVAL);
    assert(monitor_init_as(&m, 1, DISCIPLINE_COUNT) == -E_INVAL);
    assert(monitor_init(&m, MONITOR_CONDITIONS_MAX) == 0);

    condvar_t beyond = m.cv[MONITOR_CONDITIONS_MAX - 1];
    assert(monitor_enter(&m) == 0 && cond_signal(&beyond) == 0);
    beyond.object.part += 2;
    assert(cond_signal(&beyond) == -E_BAD_HANDLE);
    assert(cond_wait((condvar_t *)&m.cv[0].sem) == -E_BAD_HANDLE);
    assert(monitor_leave(&m) == 0);
    finish(&m);
    assert(monitor_enter(&m) == -E_BAD_HANDLE && monitor_leave(&m) == -E_BAD_HANDLE);
}

static bool always(void *unused)
{
    (void)unused;
    return true;
}

CHECK(monitor_bad_pointers_are_errors, "")
{
    void *wild[] = {NULL, (void *)0x100000, (void *)-16};

    make_monitor(SIGNAL_URGENT);
    monitor_set_invariant(&m, always, NULL); /* so that the library looks at every monitor */
    for (size_t i = 0; i < ARRAY_SIZE(wild); i++) {
        assert(monitor_init(wild[i], 1) == -E_FAULT && up(wild[i]) == -E_FAULT);
        assert(monitor_enter(wild[i]) == -E_FAULT && monitor_leave(wild[i]) == -E_FAULT);
        assert(cond_wait(wild[i]) == -E_FAULT && cond_signal(wild[i]) == -E_FAULT);
    }
    finish(&m);
}
