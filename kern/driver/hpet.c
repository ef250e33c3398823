#include <acpi.h>
#include <debugger.h>
#include <hpet.h>

enum { PERIOD = 1, CONFIGURATION = 4, COUNTER_LOW = 60, COUNTER_HIGH = 61, ENABLE = 1 };
enum { FEMTOSECONDS_PER_NANOSECOND = 1000000 };

static uint32_t nanos_per_count;

void hpet_init(void)
{
    nanos_per_count = machine.hpet[PERIOD] / FEMTOSECONDS_PER_NANOSECOND; /* 10, in QEMU */
    machine.hpet[CONFIGURATION] = ENABLE;
}

nanos_t hpet_now(void)
{
    uint32_t high, low;

    do { /* again, if the low half wrapped while we read */
        high = machine.hpet[COUNTER_HIGH];
        low = machine.hpet[COUNTER_LOW];
    } while (high != machine.hpet[COUNTER_HIGH]);
    return debugger_correct_time((nanos_t)(((uint64_t)high << 32 | low) * nanos_per_count));
}
