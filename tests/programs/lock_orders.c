/* Ways of taking locks that should, and should not, draw a warning. None of them deadlocks here,
 * because each thread ends before the next begins. The argument chooses one. */
#include <assert.h>
#include <bounded_queue.h>
#include <condition.h>
#include <monitor.h>
#include <mutex.h>
#include <stdio.h>
#include <string.h>
#include <thread.h>

enum { SEATS = 3 };

static mutex_t a, b, gate, other_gate, forks[SEATS];
static monitor_t outer, inner;
static semaphore_t s, t, table, signal;
static condition_t changed;

static void in_turn(int (*first)(void *), int (*second)(void *))
{
    thread_join(thread_create(first, NULL), NULL);
    thread_join(thread_create(second, NULL), NULL);
}

static int a_then_b(void *unused)
{
    mutex_lock(&a); /* a first */
    mutex_lock(&b); /* b second */
    mutex_unlock(&b);
    mutex_unlock(&a);
    return unused != NULL;
}

static int b_then_a(void *unused)
{
    mutex_lock(&b); /* b first */
    mutex_lock(&a); /* a second */
    mutex_unlock(&a);
    mutex_unlock(&b);
    return unused != NULL;
}

static void mutexes(void)
{
    for (int i = 0; i < 3; i++)
        in_turn(a_then_b, b_then_a);
}

static void same_order(void)
{
    in_turn(a_then_b, a_then_b);
}

static void try_lock(void)
{
    a_then_b(NULL);
    mutex_lock(&b);
    assert(mutex_lock_timed(&a, NO_WAIT) == 0);
    mutex_unlock(&a);
    mutex_unlock(&b);
}

static void behind(mutex_t *lock, int (*body)(void *))
{
    mutex_lock(lock);
    body(NULL);
    mutex_unlock(lock);
}

static void one_gate(void)
{
    behind(&gate, a_then_b);
    behind(&gate, b_then_a);
}

static void two_gates(void)
{
    behind(&gate, a_then_b);
    behind(&other_gate, b_then_a);
}

static void gate_forgotten(void)
{
    one_gate();
    a_then_b(NULL);
}

static void made_anew(void)
{
    a_then_b(NULL);
    sync_destroy(&a);
    mutex_init(&a, MUTEX_PLAIN);
    b_then_a(NULL);
}

static void visit(monitor_t *first, monitor_t *second)
{
    monitor_enter(first);
    monitor_enter(second);
    monitor_leave(second);
    monitor_leave(first);
}

static void monitors(void)
{
    visit(&outer, &inner);
    visit(&inner, &outer);
}

static void use_both(semaphore_t *first, semaphore_t *second)
{
    down(first);
    down(second);
    up(first);
    up(second);
}

static void semaphores(void)
{
    use_both(&s, &t);
    use_both(&t, &s);
}

/* The first reader takes t under s, and the last gives it back under s. */
static void first_reader(void)
{
    for (int i = 0; i < 2; i++) {
        down(&s);
        down(&t);
        up(&s);
        down(&s);
        up(&t);
        up(&s);
    }
}

static int take_signal_then_a(void *unused)
{
    down(&s);
    mutex_lock(&a);
    mutex_unlock(&a);
    return unused != NULL;
}

/* s starts at 1 as a lock would, but goes from thread to thread. */
static void baton(void)
{
    mutex_lock(&a);
    down(&s);
    up(&s);
    mutex_unlock(&a);
    thread_join(thread_create(take_signal_then_a, NULL), NULL);
    up(&s);
}

/* A semaphore that only starts the threads keeps nobody out. */
static void signal_as_gate(void)
{
    up(&signal);
    down(&signal);
    a_then_b(NULL);
    b_then_a(NULL);
}

static void dine(int places)
{
    sem_init(&table, places);
    for (int i = 0; i < SEATS; i++) {
        down(&table);
        mutex_lock(&forks[i]);
        mutex_lock(&forks[(i + 1) % SEATS]);
        mutex_unlock(&forks[i]);
        mutex_unlock(&forks[(i + 1) % SEATS]);
        up(&table);
    }
}

static void full_table(void)
{
    dine(SEATS);
}

static void seat_left_empty(void)
{
    dine(SEATS - 1);
}

static void wait_in_inner(void)
{
    monitor_enter(&inner);
    cond_wait_timed(&inner.cv[0], timeout_in(MILLISECOND)); /* the inner wait */
    monitor_leave(&inner);
}

static void nested_wait(void)
{
    monitor_enter(&outer); /* the outer entry */
    for (int i = 0; i < 3; i++)
        wait_in_inner();
    monitor_leave(&outer);
}

static void wait_with_two_mutexes(void)
{
    mutex_lock(&a);
    mutex_lock(&b);
    condition_wait(&changed, &b, timeout_in(MILLISECOND));
    mutex_unlock(&b);
    mutex_unlock(&a);
}

static void queue_in_monitor(void)
{
    static bounded_queue_t queue;
    intptr_t item;

    bounded_queue_init(&queue, 1);
    monitor_enter(&outer);
    bounded_queue_take(&queue, &item, timeout_in(MILLISECOND));
    monitor_leave(&outer);
}

/* More orders than the kernel keeps, and then a bad one. */
static void after_many(void)
{
    for (int i = 0; i < 2500; i++) {
        sync_destroy(&b);
        mutex_init(&b, MUTEX_PLAIN);
        a_then_b(NULL);
    }
    b_then_a(NULL);
}

static const struct {
    const char *name;
    void (*run)(void);
} ways[] = {
    {"mutexes", mutexes},
    {"same_order", same_order},
    {"try_lock", try_lock},
    {"one_gate", one_gate},
    {"two_gates", two_gates},
    {"gate_forgotten", gate_forgotten},
    {"made_anew", made_anew},
    {"monitors", monitors},
    {"semaphores", semaphores},
    {"first_reader", first_reader},
    {"baton", baton},
    {"signal_as_gate", signal_as_gate},
    {"full_table", full_table},
    {"seat_left_empty", seat_left_empty},
    {"wait_in_inner", wait_in_inner},
    {"nested_wait", nested_wait},
    {"wait_with_two_mutexes", wait_with_two_mutexes},
    {"queue_in_monitor", queue_in_monitor},
    {"after_many", after_many},
};

int main(int argc, char **argv)
{
    mutex_t *all[] = {&a, &b, &gate, &other_gate, &forks[0], &forks[1], &forks[2]};

    for (size_t i = 0; i < ARRAY_SIZE(all); i++)
        mutex_init(all[i], MUTEX_PLAIN);
    monitor_init(&outer, 1);
    monitor_init(&inner, 1);
    sem_init(&s, 1);
    sem_init(&t, 1);
    sem_init(&signal, 0);
    condition_init(&changed, 0);
    for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
        if (argc == 2 && strcmp(argv[1], ways[i].name) == 0) {
            ways[i].run();
            cprintf("done\n");
            return 0;
        }
    }
    cprintf("usage: lock_orders WAY\n");
    return 2;
}
