/* Pseudo-random numbers. A generator counts up by an odd step and scrambles the count, so threads
 * can share one with a single atomic addition. */
#include <defs.h>
#include <explore_hints.h>
#include <explore_library.h>
#include <stdlib.h>
#include <sys/random.h>

#define STEP 0x9e3779b9U

static unsigned shared_count = 1, count48, entropy = STEP / 2;

static int scramble(unsigned count)
{
    count = (count ^ count >> 16) * 0x85ebca6bU;
    count = (count ^ count >> 13) * 0xc2b2ae35U;
    return (int)((count ^ count >> 16) & RAND_MAX);
}

/* Each thread has a series of its own for the numbers that the explorer can do without. */
static bool draws_idly(int *number)
{
    static __thread char of_this_thread;
    unsigned count;

    if (!explore_draw_is_idle(&count))
        return false;
    *number = count ? scramble(count * STEP + (uintptr_t)&of_this_thread) : 0;
    return true;
}

static int draw(unsigned *count)
{
    int number = 0;

    if (draws_idly(&number))
        return number;
    explore_order(count);
    explore_caveat("the program draws random numbers, and only some series of them were tried");
    unsigned series = explore_is_followed() ? explore_series() : 0;

    return scramble(__atomic_add_fetch(count, STEP, __ATOMIC_RELAXED) + series);
}

/* The explorer chooses the series of a program that it follows, whatever the seed. */
static void restart(unsigned *count, unsigned seed)
{
    if (explore_is_followed())
        explore_seeds();
    else
        explore_order(count);
    __atomic_store_n(count, explore_is_followed() ? 1 : seed, __ATOMIC_RELAXED);
}

int rand_r(unsigned *count)
{
    int number;

    if (!draws_idly(&number))
        return scramble(*count += STEP);
    *(volatile unsigned *)count = *count; /* it can still race */
    return number;
}

int rand(void)
{
    return draw(&shared_count);
}

void srand(unsigned seed)
{
    restart(&shared_count, seed);
}

long random(void)
{
    return rand();
}

void srandom(unsigned seed)
{
    srand(seed);
}

int srandom_r(unsigned seed, struct random_data *data)
{
    data->__count = seed;
    return 0;
}

/* The generator needs no more room than it has in `data`. */
int initstate_r(unsigned seed, char *room, size_t size, struct random_data *data)
{
    (void)room, (void)size;
    return srandom_r(seed, data);
}

int random_r(struct random_data *data, int32_t *result)
{
    *result = rand_r(&data->__count);
    return 0;
}

long lrand48(void)
{
    return draw(&count48);
}

double drand48(void)
{
    return lrand48() / (RAND_MAX + 1.0);
}

void srand48(long seed)
{
    restart(&count48, seed);
}

/* All 32 bits. */
static unsigned draw_word(unsigned *count)
{
    unsigned high = draw(count);

    return high << 1 ^ scramble(high);
}

long mrand48(void)
{
    return (long)draw_word(&count48);
}

unsigned arc4random(void)
{
    return draw_word(&entropy);
}

unsigned arc4random_uniform(unsigned limit)
{
    return (uint64_t)arc4random() * limit >> 32;
}

ssize_t getrandom(void *memory, size_t size, unsigned flags __attribute__((unused)))
{
    unsigned count = arc4random();

    for (size_t i = 0; i < size; i++)
        ((uint8_t *)memory)[i] = rand_r(&count);
    return (ssize_t)size;
}

int getentropy(void *memory, size_t size)
{
    getrandom(memory, size, 0);
    return 0;
}

/* The generators whose state is the caller's follow POSIX's formula. */
static uint64_t advance(unsigned short state[3])
{
    uint64_t bits = (uint64_t)state[2] << 32 | (uint64_t)state[1] << 16 | state[0];

    bits = (bits * 0x5deece66d + 0xb) % (1ULL << 48);
    for (int i = 0; i < 3; i++)
        state[i] = bits >> 16 * i;
    return bits;
}

double erand48(unsigned short state[3])
{
    return (double)advance(state) / 0x1p48;
}

long nrand48(unsigned short state[3])
{
    return (long)(advance(state) >> 17);
}

long jrand48(unsigned short state[3])
{
    return (long)(advance(state) >> 16);
}

int srand48_r(long seed, struct drand48_data *data)
{
    *data = (struct drand48_data){{0x330e, seed, seed >> 16}};
    return 0;
}

int drand48_r(struct drand48_data *data, double *result)
{
    *result = erand48(data->__state);
    return 0;
}

int lrand48_r(struct drand48_data *data, long *result)
{
    *result = nrand48(data->__state);
    return 0;
}
