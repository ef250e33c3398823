/* Memory must be as roomy as on Linux, and no more forgiving. */
#include "cases.h"
#include <stdint.h>

struct ticket {
    int number, stamps;
    struct ticket *next;
    pthread_mutex_t lock;
};

struct ticket *spare;

void *stamp_a_ticket(void *unused)
{
    free(malloc(sizeof *spare));
    struct ticket *ticket = mended ? calloc(1, sizeof *ticket) : malloc(sizeof *ticket);

    ticket->number = 1;
    assert(ticket->number == 1 && ++ticket->stamps == 1);
    return unused;
}

void field_never_set(void)
{
    together(2, stamp_a_ticket);
}

void flag_beside_a_set_one(void)
{
    free(malloc(1));
    char *flags = malloc(2);

    memset(flags, 0, mended ? 2 : 1);
    assert(!flags[1]);
}

void unset_and_moved(void)
{
    free(malloc(1));
    int *counts = malloc(2 * sizeof *counts);

    counts[0] = 1;
    if (mended)
        counts[1] = 0;
    counts = realloc(counts, 100 * sizeof *counts);
    assert(counts[1] == 0);
}

void heap_too_small(void)
{
    free(malloc(mended ? 200 : 200 << 20));
}

void *lock_the_spare(void *unused)
{
    pthread_mutex_lock(&spare->lock);
    pthread_mutex_unlock(&spare->lock);
    return unused;
}

void mutex_never_initialized(void)
{
    free(calloc(1, sizeof *spare));
    spare = malloc(sizeof *spare);
    if (mended)
        pthread_mutex_init(&spare->lock, NULL);
    together(2, lock_the_spare);
}

void *trust_a_new_ticket(void *unused)
{
    struct ticket *ticket = malloc(sizeof *ticket);

    assert(ticket->next == NULL);
    return unused;
}

/* The free may come before the malloc, unless it waits for the join. */
void free_in_no_order(void)
{
    spare = calloc(1, sizeof *spare);
    pthread_t id = start(trust_a_new_ticket, NULL);

    if (mended)
        join(id);
    else
        usleep(1);
    free(spare);
    if (!mended)
        join(id);
}

/* Each way of filling a block counts. */
void *fill_blocks(void *unused)
{
    int ends[2], *numbers = malloc(2 * sizeof *numbers);
    char *text = malloc(40);

    pipe(ends);
    write(ends[1], "12345678", 8);
    read(ends[0], text, 8);
    sscanf("7 8", "%d %d", numbers, numbers + 1);
    numbers = realloc(numbers, 100 * sizeof *numbers);
    char *copy = strdup("abc");
    struct timespec *when = malloc(sizeof *when);
    *when = (struct timespec){0};
    assert(text[5] == '6' && numbers[0] == 7 && copy[3] == 0 && when->tv_nsec == 0);
    return unused;
}

void filled_by_the_library(void)
{
    free(malloc(1));
    together(1, fill_blocks);
}

/* Mended, it knows a ticket by its number. */
bool is_still_the_spare(const struct ticket *seen, int number)
{
    return mended ? spare->number == number : seen == spare;
}

void *look_twice(void *unused)
{
    pthread_mutex_lock(&lock);
    const struct ticket *seen = spare;
    int number = seen->number;
    pthread_mutex_unlock(&lock);

    pthread_mutex_lock(&lock);
    assert(!is_still_the_spare(seen, number) || spare->number == number);
    pthread_mutex_unlock(&lock);
    return unused;
}

void known_by_its_address(void)
{
    spare = calloc(1, sizeof *spare);
    pthread_t id = start(look_twice, NULL);

    pthread_mutex_lock(&lock);
    free(spare);
    spare = malloc(sizeof *spare);
    spare->number = 1;
    pthread_mutex_unlock(&lock);
    join(id);
}

void known_by_a_wide_key(void)
{
    uint64_t key = (uintptr_t)(spare = malloc(sizeof *spare));

    if (!mended)
        free(spare);
    assert(key != (uintptr_t)malloc(sizeof *spare));
}

void exchanged_after_its_free(void)
{
    static _Atomic uint64_t top; /* a pointer above a tag */
    struct ticket *first = malloc(sizeof *first);
    uint64_t seen = top = (uint64_t)(uintptr_t)first << 32;

    free(first);
    if (!mended)
        spare = malloc(sizeof *spare);
    atomic_compare_exchange_strong(&top, &seen, 0);
}

void *follow_the_spare(void *unused)
{
    return spare->next ? spare->next->next : unused;
}

/* Such patterns lie among the addresses that are kept for stacks. */
void poisoned_pointer(void)
{
    spare = &(struct ticket){.next = mended ? NULL : (void *)0xdeadbeef};
    together(1, follow_the_spare);
}

void *use_a_large_array(void *unused)
{
    int samples[1500000];

    samples[0] = samples[1499999] = 1;
    return samples[0] ? unused : NULL;
}

void large_local_array(void)
{
    together(2, use_a_large_array);
}

void *descend(void *depth)
{
    volatile char ledge[1000];

    ledge[0] = 1;
    return mended && (long)depth == 3000 ? NULL : (char *)descend((char *)depth + 1) + ledge[0];
}

void endless_recursion(void)
{
    together(1, descend);
}

int main(int argc, char **argv)
{
    CASE(field_never_set);
    CASE(flag_beside_a_set_one);
    CASE(unset_and_moved);
    CASE(heap_too_small);
    CASE(mutex_never_initialized);
    CASE(free_in_no_order);
    CASE(filled_by_the_library);
    CASE(known_by_its_address);
    CASE(known_by_a_wide_key);
    CASE(exchanged_after_its_free);
    CASE(poisoned_pointer);
    CASE(large_local_array);
    CASE(endless_recursion);
    return 2;
}
