#include <acpi.h>
#include <apic.h>
#include <hpet.h>
#include <layout.h>
#include <trap_frame.h>
#include <x86.h>

/* The local APIC's registers, as indexes of words. */
enum {
    ID = 0x20 / 4,
    END_OF_INTERRUPT = 0xb0 / 4,
    SPURIOUS = 0xf0 / 4,
    COMMAND = 0x300 / 4,
    COMMAND_TARGET = 0x310 / 4,
    TIMER = 0x320 / 4,
    TIMER_START = 0x380 / 4,
    TIMER_COUNT = 0x390 / 4,
    TIMER_DIVIDER = 0x3e0 / 4,
};

enum { ENABLE = 0x100, DIVIDE_BY_1 = 0xb, SEND_INIT = 0x4500, SEND_START = 0x4600 };
enum { IO_SELECT = 0, IO_WINDOW = 4, IO_ROUTES = 0x10 };
enum { OLD_MASK_1 = 0x21, OLD_MASK_2 = 0xa1, OLD_TIMER_MODE = 0x43, OLD_TIMER_ONE_SHOT = 0x30 };
enum { RATE_SHIFT = 16 };

static uint64_t rate; /* timer counts in 2^RATE_SHIFT nanoseconds */

static void busy_wait(nanos_t duration)
{
    for (nanos_t end = hpet_now() + duration; hpet_now() < end;)
        for (int i = 0; i < 100; i++) /* an emulator is slow to read the clock */
            __asm__ volatile("");
}

/* A delay in the host can make a measurement too low, but never too high. */
static uint64_t measure_rate(void)
{
    nanos_t start = hpet_now();

    machine.local_apic[TIMER_START] = UINT32_MAX;
    busy_wait(100 * MICROSECOND);
    uint64_t counted = UINT32_MAX - machine.local_apic[TIMER_COUNT];
    nanos_t elapsed = hpet_now() - start;
    machine.local_apic[TIMER_START] = 0;
    return (counted << RATE_SHIFT) / elapsed;
}

void apic_init(void)
{
    outb(OLD_MASK_1, 0xff);
    outb(OLD_MASK_2, 0xff);
    outb(OLD_TIMER_MODE, OLD_TIMER_ONE_SHOT);
    apic_init_cpu();
    for (int i = 0; i < 4; i++) {
        uint64_t measured = measure_rate();

        if (measured > rate)
            rate = measured;
    }
}

int apic_init_cpu(void)
{
    machine.local_apic[SPURIOUS] = ENABLE | VECTOR_SPURIOUS;
    machine.local_apic[TIMER_DIVIDER] = DIVIDE_BY_1;
    machine.local_apic[TIMER] = VECTOR_TIMER;
    return (int)(machine.local_apic[ID] >> 24);
}

void apic_route(int irq, int vector)
{
    machine.io_apic[IO_SELECT] = IO_ROUTES + 2 * irq + 1;
    machine.io_apic[IO_WINDOW] = machine.local_apic[ID];
    machine.io_apic[IO_SELECT] = IO_ROUTES + 2 * irq;
    machine.io_apic[IO_WINDOW] = vector;
}

void apic_acknowledge(void)
{
    machine.local_apic[END_OF_INTERRUPT] = 0;
}

void apic_send(int apic_id, int vector)
{
    machine.local_apic[COMMAND_TARGET] = (uint32_t)apic_id << 24;
    machine.local_apic[COMMAND] = vector;
}

void apic_reset_other_cpus(void)
{
    for (int i = 0; i < machine.processors; i++)
        if (machine.apic_ids[i] != (int)(machine.local_apic[ID] >> 24))
            apic_send(machine.apic_ids[i], SEND_INIT);
    if (machine.processors > 1)
        busy_wait(10 * MILLISECOND);
}

/* Intel's manual has the message sent twice. A CPU that heard the first ignores the second. */
void apic_start_cpu(int apic_id, uintptr_t page)
{
    for (int i = 0; i < 2; i++) {
        apic_send(apic_id, SEND_START | (int)(page / PAGE_SIZE));
        busy_wait(200 * MICROSECOND);
    }
}

void apic_set_alarm(nanos_t delay)
{
    uint64_t count = 0;

    if (delay != TIME_NEVER) {
        delay = delay < MICROSECOND ? MICROSECOND : delay > 4 * SECOND ? 4 * SECOND : delay;
        count = (delay * rate >> RATE_SHIFT) + 1;
    }
    machine.local_apic[TIMER_START] = count > UINT32_MAX ? UINT32_MAX : count;
}
