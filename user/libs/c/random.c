/* Pseudo-random numbers. A generator counts up by an odd step and scrambles the count, so threads
 * can share one with a single atomic addition. */
#include <defs.h>
#include <explore_hints.h>
#include <stdlib.h>

#define STEP 0x9e3779b9U

static unsigned shared_count = 1, count48;

static int scramble(unsigned count)
{
    count = (count ^ count >> 16) * 0x85ebca6bU;
    count = (count ^ count >> 13) * 0xc2b2ae35U;
    return (int)((count ^ count >> 16) & RAND_MAX);
}

static int draw(unsigned *count)
{
    explore_order(count);
    return scramble(__atomic_add_fetch(count, STEP, __ATOMIC_RELAXED));
}

static void restart(unsigned *count, unsigned seed)
{
    explore_order(count);
    __atomic_store_n(count, seed, __ATOMIC_RELAXED);
}

int rand_r(unsigned *count)
{
    return scramble(*count += STEP);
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
