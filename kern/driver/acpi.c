#include <acpi.h>
#include <assert.h>
#include <cpu.h>
#include <layout.h>
#include <string.h>

enum { BIOS_START = 0xe0000, BIOS_END = 0x100000, ENTRY_PROCESSOR = 0, ENTRY_IO_APIC = 1 };

/* Offsets of the fields that we read. */
enum {
    ROOT_POINTER_TABLE = 16,
    TABLE_LENGTH = 4,
    TABLE_BODY = 36,
    MADT_ENTRIES = 44,
    HPET_ADDRESS = 44,
};

LASTING struct machine machine;

static uint32_t word_at(const uint8_t *table, int offset)
{
    uint32_t word;

    memcpy(&word, table + offset, sizeof word);
    return word;
}

static const uint8_t *find_root_table(void)
{
    for (const uint8_t *at = (uint8_t *)BIOS_START; at < (uint8_t *)BIOS_END; at += 16)
        if (memcmp(at, "RSD PTR ", 8) == 0)
            return (uint8_t *)word_at(at, ROOT_POINTER_TABLE);
    syncore_panic("this machine has no ACPI tables");
}

static const uint8_t *find_table(const uint8_t *root, const char *signature)
{
    for (int at = TABLE_BODY; at < (int)word_at(root, TABLE_LENGTH); at += 4) {
        const uint8_t *table = (uint8_t *)word_at(root, at);

        if (memcmp(table, signature, 4) == 0)
            return table;
    }
    syncore_panic("this machine has no ACPI table %s", signature);
}

void acpi_init(void)
{
    const uint8_t *root = find_root_table(), *madt = find_table(root, "APIC");
    const uint8_t *end = madt + word_at(madt, TABLE_LENGTH);

    machine.hpet = (uint32_t *)word_at(find_table(root, "HPET"), HPET_ADDRESS);
    machine.local_apic = (uint32_t *)word_at(madt, TABLE_BODY);
    /* An entry is a type, a length, and fields. A processor's ids need not be consecutive. */
    for (const uint8_t *entry = madt + MADT_ENTRIES; entry < end; entry += entry[1]) {
        bool enabled = entry[0] == ENTRY_PROCESSOR && (entry[4] & 1);

        if (enabled && machine.processors < CPUS_MAX)
            machine.apic_ids[machine.processors++] = entry[3];
        if (entry[0] == ENTRY_IO_APIC)
            machine.io_apic = (uint32_t *)word_at(entry, 4);
    }
}
