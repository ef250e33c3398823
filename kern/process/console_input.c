/* Input waits in a ring until it is read. When the ring is full we stop taking bytes from the
 * devices, which makes the sender wait, so nothing is lost. */
#include <apic.h>
#include <boot_info.h>
#include <console.h>
#include <console_input.h>
#include <keyboard.h>
#include <process.h>
#include <sched.h>
#include <serial.h>
#include <trap_frame.h>
#include <wait.h>

enum { KEYBOARD_IRQ = 1, CONTROL_C = 3, CONTROL_D = 4, RING_SIZE = 256 };

/* Input comes at no fixed point of a run, so the host holds it back until it is wanted. */
static bool was_read;

/* Guarded by sched_lock. */
static char ring[RING_SIZE];
static unsigned put_count, taken_count;
static wait_queue_t readers = WAIT_QUEUE_INITIALIZER(readers, "input");

static void collect(void)
{
    /* Someone who is typing must always be able to get a Ctrl-C through. */
    while (put_count - taken_count < RING_SIZE || boot.input_is_terminal) {
        int c = serial_read();

        if (c < 0 && (c = keyboard_read()) < 0)
            break;
        if (c == CONTROL_C && job_interrupt())
            taken_count = put_count;
        else if (put_count - taken_count < RING_SIZE)
            ring[put_count++ % RING_SIZE] = (char)c;
    }
    if (put_count != taken_count)
        wait_claim_all(&readers, 0);
}

void console_interrupt(void)
{
    core_lock(&sched_lock);
    collect();
    core_unlock(&sched_lock);
}

void console_input_init(void)
{
    keyboard_init();
    apic_route(SERIAL_IRQ, VECTOR_INPUT);
    apic_route(KEYBOARD_IRQ, VECTOR_INPUT);
    console_interrupt(); /* for what came before there was anyone to interrupt */
}

static int take(char *buffer, int size)
{
    int length = 0;

    while (length < size && taken_count != put_count && ring[taken_count % RING_SIZE] != CONTROL_D)
        buffer[length++] = ring[taken_count++ % RING_SIZE];
    /* The end of a file stays; a Ctrl-D that was typed counts once. */
    if (length == 0 && size > 0 && boot.input_is_terminal)
        taken_count++;
    return length;
}

int console_read(char *buffer, int size, timeout_t timeout)
{
    int result = 0;

    if (exploring()) /* every schedule must see the same input, so there is none */
        return 0;
    if (!__atomic_exchange_n(&was_read, true, __ATOMIC_RELAXED))
        mark("reading", NULL);
    core_lock(&sched_lock);
    while (put_count == taken_count && result == 0)
        result = wait_block_locked(&readers, timeout);
    if (result == 0) {
        result = take(buffer, size);
        collect();
    }
    core_unlock(&sched_lock);
    return result;
}

bool console_has_reader(void)
{
    return !wait_queue_empty(&readers);
}
