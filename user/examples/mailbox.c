/* A one-slot mailbox, with two senders and two receivers: a small run to draw.
 *
 *     tools/syncore run mailbox --html mailbox.html
 *
 * With the argument `mesa` it is a signal-and-continue monitor, for comparison. */
#include <monitor.h>
#include <stdio.h>
#include <string.h>
#include <thread.h>

enum { LETTERS_EACH = 3 };
enum { EMPTIED /* !full */, FILLED /* full */, CONDITIONS };

static monitor_t mailbox; /* guards these two: */
static bool full;
static int letter;

static void send(int value)
{
    monitor_enter(&mailbox);
    while (full)
        cond_wait(&mailbox.cv[EMPTIED]);
    letter = value;
    full = true;
    cond_signal(&mailbox.cv[FILLED]);
    monitor_leave(&mailbox);
}

static int receive(void)
{
    monitor_enter(&mailbox);
    while (!full)
        cond_wait(&mailbox.cv[FILLED]);
    int value = letter;
    full = false;
    cond_signal(&mailbox.cv[EMPTIED]);
    monitor_leave(&mailbox);
    return value;
}

static int sender(void *name)
{
    thread_set_name(thread_self(), name);
    for (int i = 1; i <= LETTERS_EACH; i++)
        send(i);
    return 0;
}

static int receiver(void *name)
{
    int sum = 0;

    thread_set_name(thread_self(), name);
    for (int i = 0; i < LETTERS_EACH; i++)
        sum += receive();
    return sum;
}

int main(int argc, char **argv)
{
    bool mesa = argc > 1 && strcmp(argv[1], "mesa") == 0;
    int total = 0;

    monitor_init_as(&mailbox, CONDITIONS, mesa ? SIGNAL_AND_CONTINUE : SIGNAL_URGENT);
    sync_set_name(&mailbox.cv[EMPTIED], "emptied");
    sync_set_name(&mailbox.cv[FILLED], "filled");
    int threads[] = {thread_create(sender, "sender-1"), thread_create(sender, "sender-2"),
                     thread_create(receiver, "receiver-1"), thread_create(receiver, "receiver-2")};
    for (size_t i = 0; i < ARRAY_SIZE(threads); i++) {
        int sum;

        thread_join(threads[i], &sum);
        total += sum;
    }
    cprintf("the letters add up to %d\n", total);
    return total == LETTERS_EACH * (LETTERS_EACH + 1) ? 0 : 1;
}
