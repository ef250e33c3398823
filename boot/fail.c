/* The loader prints nothing unless it fails. */
#include "loader.h"

#include <x86.h>

enum { WHITE_ON_RED = 0x4f00 };

static void print(const char *text)
{
    static volatile uint16_t *cell = (uint16_t *)0xb8000; /* the top left of the VGA screen */

    for (; *text; text++) {
        outb(PORT_SERIAL, *text);
        if (*text >= ' ')
            *cell++ = WHITE_ON_RED | *text;
    }
}

void boot_fail(const char *subject, const char *problem)
{
    print("boot: ");
    print(subject);
    print(": ");
    print(problem);
    print("\r\n");
    outb(PORT_POWER_OFF, BOOT_FAILED);
    for (;;)
        __asm__ volatile("hlt");
}
