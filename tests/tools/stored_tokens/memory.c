/* Mistakes with plain and atomic variables. The first argument chooses one. See cases.h. */
#include "cases.h"
#include <linearize/history.h>
#include <thread.h>

int count, flag, turn, inside, wants[2], cell, *pointer = &cell, x, y, saw[4];
char page[24];
history_t history;

void run(int (*body)(void *))
{
    int a = thread_create(body, 0), b = thread_create(body, (void *)1);

    thread_join(a, 0);
    thread_join(b, 0);
}

int add(void *side)
{
    for (int i = 0; i < 2; i++)
        count++;
    return 0;
}

int copy(void *side)
{
    char mine[24] = {0};

    if (side)
        memcpy(mine, page, sizeof mine - (size_t)side);
    else
        memset(page + 8, 'x', 4 + (size_t)side);
    return mine[8];
}

int swapped_peterson(void *side)
{
    int me = (int)side;

    turn = !me;
    wants[me] = 1;
    while (wants[!me] && turn != me)
        continue;
    assert(++inside == 1);
    inside--;
    return wants[me] = 0;
}

int test_then_set(void *side)
{
    while (LOAD(flag))
        continue;
    STORE(flag, 1);
    assert(BUMP(inside) == 0);
    STORE(inside, 0);
    STORE(flag, 0);
    return 0;
}

int pulse(void *side)
{
    if (side) {
        STORE(flag, 1);
        STORE(flag, 0);
    }
    while (!side && !LOAD(flag))
        thread_yield();
    return 0;
}

int count_for_ever(void *side)
{
    if (!side) {
        STORE(flag, 1);
        STORE(flag, 0);
    } else if (LOAD(flag)) {
        for (int i = 0; LOAD(flag) < 2; i++)
            thread_yield();
    }
    return 0;
}

int withdraw_pointer(void *side)
{
    if (side)
        STORE(pointer, 0);
    else if (LOAD(pointer))
        *LOAD(pointer) = 1;
    return 0;
}

int last_word(void *side)
{
    STORE(count, side ? 0 : 3);
    return 0;
}

int zigzag(void *side)
{
    for (int i = 0; i < 2; i++) {
        if (side) {
            saw[2 + i] = LOAD(x);
            STORE(y, i + 1);
        } else {
            STORE(x, i + 1);
            saw[i] = LOAD(y);
        }
    }
    return 0;
}

intptr_t next_number(void *state, struct history_call call)
{
    return (*(int *)state)++;
}

const struct specification counter = {.name = "counter",
                                      .formats = (const char *[]){"next()"},
                                      .state_size = sizeof(int),
                                      .step = next_number};

int draw(void *side)
{
    int call = history_call(&history, 0, 0, 0), number = LOAD(count);

    STORE(count, number + 1);
    return history_return(&history, call, number);
}

int main(int argc, char **argv)
{
    if (CASE("copy"))
        run(copy);
    if (CASE("peterson"))
        run(swapped_peterson);
    if (CASE("test_then_set"))
        run(test_then_set);
    if (CASE("pulse"))
        run(pulse);
    if (CASE("counted_spin"))
        run(count_for_ever);
    if (CASE("null"))
        run(withdraw_pointer);
    if (CASE("add")) {
        run(add);
        assert(count > 2);
    }
    if (CASE("status")) {
        run(last_word);
        return count;
    }
    if (CASE("zigzag")) {
        run(zigzag);
        assert(!(saw[0] == 1 && saw[1] == 2 && saw[2] == 1 && saw[3] == 2));
    }
    if (CASE("history")) {
        history_init(&history, &counter);
        run(draw);
        history_check(&history);
    }
    return 0;
}
