/* A box that holds one letter: the program of the GDB tutorial, labcodes-docs/gdb.md. */
#include <assert.h>
#include <monitor.h>
#include <stdio.h>
#include <thread.h>

/* Invariant: `letter` is 0 while the box is empty. */
static monitor_t box;
static int letter;

enum { FULL /* letter != 0 */, EMPTY /* letter == 0 */, CONDITIONS };
enum { LETTERS = 3 };

static void post(int number)
{
    monitor_enter(&box);
    if (letter != 0)
        cond_wait(&box.cv[EMPTY]);
    letter = number;
    cond_signal(&box.cv[FULL]);
    monitor_leave(&box);
}

static int collect(void)
{
    monitor_enter(&box);
    if (letter == 0)
        cond_wait(&box.cv[FULL]);
    int number = letter;
    letter = 0;
    cond_signal(&box.cv[EMPTY]);
    monitor_leave(&box);
    return number;
}

static int reader(void *unused)
{
    (void)unused;
    for (int expected = 1; expected <= LETTERS; expected++) {
        int number = collect();

        assert(number == expected);
        cprintf("read letter %d\n", number);
    }
    return 0;
}

int main(void)
{
    monitor_init(&box, CONDITIONS);
    int id = thread_create(reader, NULL);

    thread_set_name(id, "reader");
    thread_yield(); /* so that the reader is likely to find the box empty */
    for (int number = 1; number <= LETTERS; number++)
        post(number);
    thread_join(id, NULL);
    return sync_destroy(&box);
}
