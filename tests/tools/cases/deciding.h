/* For the traps of test_reductions.py in which a 7 must reach an assertion. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/msg.h>

static int seven = 7, kept, ends[2], table[8] = {[7] = 7};
static atomic_bool has_run;
static jmp_buf back;
static __thread int own;

static void *overtake(void *unused)
{
    has_run = true;
    return unused;
}

static bool is_overtaken(void)
{
    pthread_t other = start(overtake, NULL);
    bool answer = has_run;

    join(other);
    return answer;
}

/* Only a later schedule looks at the value, when the explorer has long taken it for idle. */
#define LATE(value) assert(!is_overtaken() || (value) != 7)

struct parcel {
    int label, count : 5, spare : 9;
};

static struct parcel wrapped(int count)
{
    return (struct parcel){.count = count};
}

static int last_of(int count, ...)
{
    va_list rest;

    va_start(rest, count);
    while (count-- > 1)
        va_arg(rest, int);
    count = va_arg(rest, int);
    va_end(rest);
    return count;
}

static int fetch(void)
{
    return seven;
}

static int compare(const void *one, const void *other)
{
    return *(const int *)one - *(const int *)other;
}

static void *keep(void *given)
{
    kept = (long)given;
    return NULL;
}

static void *give(void *leaves_early)
{
    if (leaves_early)
        pthread_exit((void *)(long)seven);
    return (void *)(long)seven;
}

static long result_of(pthread_t id)
{
    void *result;

    pthread_join(id, &result);
    return (long)result;
}

static int number_in(FILE *file)
{
    int number = 0;

    rewind(file);
    fscanf(file, "%d", &number);
    return number;
}

static int next_byte(void)
{
    char byte = 0;

    read(ends[0], &byte, 1);
    return byte;
}
