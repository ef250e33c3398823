#include <serial.h>
#include <x86.h>

enum { DATA = 0x3f8, INTERRUPTS, FIFO, FORMAT, MODEM, STATUS };
enum { ON_RECEIVE = 1, EIGHT_BITS = 3, READY_AND_INTERRUPTING = 0xb };
enum { HAS_INPUT = 1, HAS_ROOM = 0x20 };

void serial_init(void)
{
    outb(FIFO, 0);
    outb(FORMAT, EIGHT_BITS);
    outb(MODEM, READY_AND_INTERRUPTING);
    outb(INTERRUPTS, ON_RECEIVE);
}

void serial_put(char c)
{
    while (!(inb(STATUS) & HAS_ROOM))
        __asm__ volatile("pause");
    outb(DATA, c);
}

int serial_read(void)
{
    return inb(STATUS) & HAS_INPUT ? inb(DATA) : -1;
}
