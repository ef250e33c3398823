/* The threads of test_reductions.py: some that are alike, and some that only seem so. */
/* Not `together`, which would mix up the arguments of all the threads in this file. */
#define START(count, body)                                                                         \
    pthread_t ids[count];                                                                          \
    for (long i = 0; i < count; i++)                                                               \
    pthread_create(&ids[i], NULL, body, (void *)i)
#define JOIN(first, count)                                                                         \
    for (int i = first; i < count; i++)                                                            \
    join(ids[i])
#define BODY(name, ...)                                                                            \
    static void *name(void *given)                                                                 \
    {                                                                                              \
        __VA_ARGS__;                                                                               \
        return NULL;                                                                               \
    }
#define LOCKED(...) pthread_mutex_lock(&lock), __VA_ARGS__, pthread_mutex_unlock(&lock)

static struct tally {
    int meals;
    double seconds;
} tally, copies[2];
static int arrivals, note, *borrowed;
static long first;
static sem_t go;
static pthread_t leader;

static int one_more(struct tally *so_far, int seconds)
{
    so_far->seconds += seconds;
    return so_far->meals + 1;
}

BODY(counts, for (int n = 0;; n++) LOCKED(printf("%ld: %d of %d\n", (long)given, n, ++note)))
BODY(tallies, for (;;) LOCKED(tally.meals = one_more(&tally, time(NULL)),
                              memcpy(copies, &tally, sizeof tally),
                              printf("%d %f\n", copies->meals, copies->seconds)))
BODY(
    naps, for (;;) {
        int n = rand() % 1000;
        LOCKED(note += n, usleep(n), printf("%d\n", note));
    })
BODY(visits, LOCKED(printf("%ld is in\n", (long)given));
     LOCKED(printf("%ld is out\n", (long)given)))
BODY(throws, LOCKED(arrivals += rand() % 3); if (rand() % 100 < 2) LOCKED(arrivals++))

BODY(arrives, LOCKED(arrivals++))
BODY(signs, LOCKED(first = arrivals++ ? first : (long)given))
BODY(leads, LOCKED(leader = arrivals++ ? leader : pthread_self()))
BODY(leads_by_tid, LOCKED(first = arrivals++ ? first : gettid()))
BODY(leads_by_stack, int mine;
     LOCKED(first = arrivals++ ? first : (long)&mine, note += (long)&mine < first))
BODY(odd_one_out, int place; LOCKED(place = arrivals++); assert(place > 0 || (long)given != 2))
BODY(first_waits, int place; LOCKED(place = arrivals++); if (place == 1) sem_wait(&go))
BODY(first_stays, int place; LOCKED(place = arrivals++); while (place == 1) LOCKED(0))
BODY(remembers, static __thread int place; LOCKED(place = arrivals++);
     LOCKED(assert(arrivals++ != 2 || place != 1)))
BODY(overtaker_waits, int place, again; LOCKED(place = arrivals++); LOCKED(again = arrivals++);
     if (place == 1 && again == 2) sem_wait(&go); for (;;) LOCKED(puts("on we go")))
BODY(second_writes, if (given) note = 1)
BODY(second_borrows, if (given) LOCKED(*borrowed = 1))
BODY(second_waits, if (given) sem_wait(&go))
BODY(manages, START(2, second_waits); join(ids[0]); first = note; join(ids[1]))

static pthread_t lends(void)
{
    int local;

    borrowed = &local;
    START(2, second_borrows);
    join(ids[0]);
    return ids[1];
}

static void child_ending_with(int status)
{
    if (fork() == 0)
        exit(status);
}
