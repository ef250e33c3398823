/* Threads that wait for ever and keep busy, and some that only seem to. */
#include "cases.h"

static atomic_int ready;
static long turns;

void *count_turns(void *unused)
{
    while (!ready)
        turns++;
    return NULL;
}

void *complain(void *unused)
{
    for (int asked = 1; !ready; asked++) {
        printf("still waiting, try %d\n", asked);
        sleep(1);
    }
    return NULL;
}

static struct timespec in_a_second(void)
{
    struct timespec deadline;

    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec++;
    return deadline;
}

void *time_out(void *renews)
{
    struct timespec deadline = in_a_second();

    pthread_mutex_lock(&lock);
    while (!ready) {
        if (renews)
            deadline = in_a_second();
        pthread_cond_timedwait(&changed, &lock, &deadline);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

static void keep_waiting(body_t *waiter, void *argument)
{
    pthread_t id = start(waiter, argument);

    ready = mended;
    join(id);
}

void counts(void)
{
    keep_waiting(count_turns, NULL);
    printf("%ld turns\n", turns);
}

void prints(void)
{
    keep_waiting(complain, NULL);
}

void times_out(void)
{
    keep_waiting(time_out, NULL);
}

void renews_its_deadline(void)
{
    keep_waiting(time_out, "yes");
}

void *watch(void *unused)
{
    for (int looks = 1;; looks++) {
        printf("look %d: %d\n", looks, ready);
        sleep(1);
    }
}

void only_watches(void)
{
    join(start(watch, NULL));
}

void *watch_in_silence(void *unused)
{
    for (;; sleep(1))
        assert(ready < 2);
}

void watches_in_silence(void)
{
    join(start(watch_in_silence, NULL));
}

/* Whoever finds the seat taken tries again later, and may always be unlucky. */
void *dine(void *number)
{
    for (int meals = 1;; meals++) {
        if (mended)
            pthread_mutex_lock(&lock);
        else
            while (pthread_mutex_trylock(&lock) != 0)
                sched_yield();
        printf("%ld has meal %d\n", (long)number, meals);
        sched_yield();
        pthread_mutex_unlock(&lock);
    }
}

void counts_meals(void)
{
    together(2, dine);
}

static int course;

/* The second can starve at once. The first can too, but only after thirty courses. */
void *dine_in_courses(void *number)
{
    for (;;) {
        while (pthread_mutex_trylock(&lock) != 0)
            sched_yield();
        course += number && course < 30;
        puts("served");
        sched_yield();
        pthread_mutex_unlock(&lock);
    }
}

void starves_soon_or_late(void)
{
    together(2, dine_in_courses);
}

int main(int argc, char **argv)
{
    CASE(counts);
    CASE(prints);
    CASE(times_out);
    CASE(renews_its_deadline);
    CASE(only_watches);
    CASE(watches_in_silence);
    CASE(counts_meals);
    CASE(starves_soon_or_late);
    return 2;
}
