/* Programs with very many schedules, or endless ones, and few states. */
#include "cases.h"

int signatures;

void *sign(void *number)
{
    pthread_mutex_lock(&lock);
    signatures |= 1 << (long)number;
    pthread_mutex_unlock(&lock);
    return NULL;
}

void five_sign(void)
{
    together(5, sign);
    assert(signatures == 31);
}

void six_sign(void)
{
    together(6, sign);
    assert(signatures == 63);
}

atomic_int price;

void *set_or_quote(void *number)
{
    return (void *)(long)(number == (void *)3 ? price++ : price);
}

void seven_quotes(void)
{
    together(8, set_or_quote);
}

enum { BANKS = 4 };
pthread_mutex_t vaults[BANKS];
int gold[BANKS];

void *transfer(void *number)
{
    int from = (long)number, to = (from + 1) % BANKS;

    pthread_mutex_lock(&vaults[from < to ? from : to]);
    pthread_mutex_lock(&vaults[from < to ? to : from]);
    gold[from]--;
    gold[to]++;
    pthread_mutex_unlock(&vaults[from]);
    pthread_mutex_unlock(&vaults[to]);
    return NULL;
}

void ring_of_transfers(void)
{
    together(BANKS, transfer);
    assert(gold[0] == 0);
}

pthread_cond_t emptied;
int tray;

void *bake_or_serve(void *number)
{
    bool baker = (long)number % 2;

    for (int i = 0; i < 2; i++) {
        pthread_mutex_lock(&lock);
        while (tray == baker)
            pthread_cond_wait(baker ? &emptied : &changed, &lock);
        tray = baker;
        pthread_cond_signal(baker ? &changed : &emptied);
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

void bakery(void)
{
    together(4, bake_or_serve);
    assert(tray == 0);
}

void *borrow_tools(void *number)
{
    int one = (long)number, other = (one + 1) % 3;

    for (;;) {
        pthread_mutex_lock(&vaults[one < other ? one : other]);
        pthread_mutex_lock(&vaults[one < other ? other : one]);
        gold[one] = gold[other] = one;
        pthread_mutex_unlock(&vaults[one]);
        pthread_mutex_unlock(&vaults[other]);
    }
}

void endless_workshop(void)
{
    together(3, borrow_tools);
}

sem_t bridge, tollbooth, barrier;
int cars;

/* Cars share the bridge, and the lorry needs all of it. Mended, a waiting lorry bars new cars. */
void *cross(void *number)
{
    for (;;) {
        if (mended)
            sem_wait(&barrier);
        if (number) {
            sem_wait(&tollbooth);
            if (cars++ == 0)
                sem_wait(&bridge);
            sem_post(&tollbooth);
        } else {
            sem_wait(&bridge);
        }
        if (mended)
            sem_post(&barrier);
        printf("%ld is on the bridge\n", (long)number);
        usleep(300);
        if (number)
            sem_wait(&tollbooth);
        if (!number || --cars == 0)
            sem_post(&bridge);
        if (number)
            sem_post(&tollbooth);
    }
}

void endless_bridge(void)
{
    sem_init(&bridge, 0, 1);
    sem_init(&tollbooth, 0, 1);
    sem_init(&barrier, 0, 1);
    together(3, cross);
}

int lanes = 2, wide_load_waits, closed;

/* The program ends once the wide load has had both lanes. */
void *drive(void *number)
{
    int need = number ? 1 : 2;

    for (bool more = true; more;) {
        pthread_mutex_lock(&lock);
        wide_load_waits |= !number;
        while (lanes < need || (mended && number && wide_load_waits))
            pthread_cond_wait(&changed, &lock);
        lanes -= need;
        pthread_mutex_unlock(&lock);
        pthread_mutex_lock(&lock);
        lanes += need;
        if (!number)
            closed = 1, wide_load_waits = 0;
        more = !closed;
        pthread_cond_broadcast(&changed);
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

void wide_load(void)
{
    together(3, drive);
}

void *pass_notes(void *side)
{
    static char *note;

    for (;;) {
        pthread_mutex_lock(&lock);
        free(note);
        note = side ? strdup("hello") : NULL;
        pthread_mutex_unlock(&lock);
    }
}

void endless_allocation(void)
{
    together(2, pass_notes);
}

void *count_laps(void *side)
{
    static unsigned char laps;

    for (;;) {
        pthread_mutex_lock(&lock);
        laps = (laps + 1) % (mended ? 150 : 151);
        assert(laps < 150);
        pthread_mutex_unlock(&lock);
    }
}

/* The states differ in one byte only, and the failure is many steps away. */
void late_overflow(void)
{
    together(2, count_laps);
}

int main(int argc, char **argv)
{
    CASE(five_sign);
    CASE(six_sign);
    CASE(seven_quotes);
    CASE(ring_of_transfers);
    CASE(bakery);
    CASE(endless_workshop);
    CASE(endless_bridge);
    CASE(wide_load);
    CASE(endless_allocation);
    CASE(late_overflow);
    return 2;
}
