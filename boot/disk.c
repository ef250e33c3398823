/* Reads the first IDE disk by polling: the BIOS is out of reach in protected mode. */
#include "loader.h"

#include <x86.h>

enum {
    PORT_DATA = 0x1f0,
    PORT_COUNT = 0x1f2,
    PORT_SECTOR = 0x1f3, /* three ports, for the low three bytes of the sector's number */
    PORT_DRIVE = 0x1f6,
    PORT_COMMAND = 0x1f7,
    PORT_STATUS = 0x1f7,
};
enum { FIRST_DRIVE_BY_NUMBER = 0xe0, COMMAND_READ = 0x20, SECTORS_PER_COMMAND = 255 };
enum { STATUS_ERROR = 0x01, STATUS_HAS_DATA = 0x08, STATUS_BUSY = 0x80, STATUS_NO_DISK = 0xff };

static uint32_t smaller(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static void request_sectors(uint32_t first, uint32_t count)
{
    outb(PORT_DRIVE, FIRST_DRIVE_BY_NUMBER | first >> 24);
    outb(PORT_COUNT, count);
    for (int i = 0; i < 3; i++)
        outb(PORT_SECTOR + i, first >> 8 * i);
    outb(PORT_COMMAND, COMMAND_READ);
}

/* Waits for the next of the requested sectors, and says whether it came. */
static bool receive_sector(void *to)
{
    uint32_t words = SECTOR_SIZE / 4;
    uint8_t status;

    do
        status = inb(PORT_STATUS);
    while (status != STATUS_NO_DISK && (status & STATUS_BUSY));
    if ((status & STATUS_ERROR) || !(status & STATUS_HAS_DATA))
        return false;
    __asm__ volatile("rep insl" : "+D"(to), "+c"(words) : "d"(PORT_DATA) : "memory");
    return true;
}

void disk_read(const struct image_file *file, uint32_t offset, void *to, uint32_t size)
{
    static char sector[SECTOR_SIZE];
    uint32_t position = file->start + offset, requested = 0;

    if (offset > file->size || size > file->size - offset)
        boot_fail(file->name, "the file is cut short");
    for (char *out = to; size > 0; requested--) {
        uint32_t skip = position % SECTOR_SIZE, piece = smaller(size, SECTOR_SIZE - skip);

        if (requested == 0) {
            requested = smaller((skip + size - 1) / SECTOR_SIZE + 1, SECTORS_PER_COMMAND);
            request_sectors(position / SECTOR_SIZE, requested);
        }
        if (!receive_sector(sector))
            boot_fail(file->name, "cannot be read: is the whole image on the first IDE disk?");
        for (uint32_t i = 0; i < piece; i++)
            *out++ = sector[skip + i];
        position += piece;
        size -= piece;
    }
}
