#include "pool.h"

#include <assert.h>
#include <unistd.h>

static long long total;

static void add_square(int n)
{
    __sync_fetch_and_add(&total, (long long)n * n);
}

int main(void)
{
    pool_t *pool = pool_create();

    pool_submit(pool, add_square, 100000);
    usleep(1000);
    pool_destroy(pool);
    assert(total == 10000000000LL);
    return 0;
}
