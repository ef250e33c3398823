/* Accesses that the compiler makes, and that do not look like one load or store in the text. */
#include "cases.h"

struct box {
    int width, height, depth;
} crate;

int volume(struct box box)
{
    return box.width * box.height * box.depth;
}

struct box cube(int side)
{
    return (struct box){side, side, side};
}

void *measure_or_stretch(void *side)
{
    lock_if_mended();
    if (side)
        crate.height = 2;
    else
        volume(crate);
    unlock_if_mended();
    return NULL;
}

void struct_argument(void)
{
    together(2, measure_or_stretch);
}

void *replace_or_look(void *side)
{
    long depth = 0;

    lock_if_mended();
    if (side)
        crate = cube(3);
    else
        depth = crate.depth;
    unlock_if_mended();
    return (void *)depth;
}

void struct_result(void)
{
    together(2, replace_or_look);
}

void *fill_or_poll(void *side)
{
    for (bool done = false; !done;) {
        pthread_mutex_lock(&lock);
        if (side)
            crate = cube(1);
        done = volume(crate) > 0;
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

void polled_struct(void)
{
    together(2, fill_or_poll);
}

atomic_int winner;
int nobody;

void *stand(void *side)
{
    int own = 0;

    atomic_compare_exchange_strong(&winner, mended ? &own : &nobody, 1 + (long)side);
    return NULL;
}

void shared_expected(void)
{
    together(3, stand);
}

volatile long long odometer = 0xffffffff;

void *drive_or_read(void *side)
{
    lock_if_mended();
    if (side)
        odometer = 0x100000000;
    long long seen = odometer;
    unlock_if_mended();
    assert(seen == 0xffffffff || seen == 0x100000000);
    return NULL;
}

void torn_long_long(void)
{
    together(2, drive_or_read);
}

int row[6];

void *paint_or_copy(void *side)
{
    int copy[6] = {0};

    lock_if_mended();
    if (side)
        memset(row, 1, sizeof row);
    else
        memcpy(copy, row, sizeof row);
    unlock_if_mended();
    assert(copy[0] == copy[5]);
    return NULL;
}

void torn_copy(void)
{
    together(2, paint_or_copy);
}

int tally;

void *untracked_in_name_only(void *unused)
{
    lock_if_mended();
    tally++;
    unlock_if_mended();
    return NULL;
}

void name_like_a_section(void)
{
    together(2, untracked_in_name_only);
}

struct {
    char before;
    int middle : 20;
    unsigned : 0, length : 24;
    char after;
} packed;

void *use_neighbours(void *side)
{
    if (side)
        return (void *)(long)(packed.middle + packed.length);
    packed.before = packed.after = 1;
    if (!mended)
        packed.length = 5;
    return NULL;
}

void bit_field_beside_a_byte(void)
{
    together(2, use_neighbours);
}

short halves[2] __attribute__((aligned(4)));

void *copy_a_half(void *side)
{
    short copy = halves[0];

    if (side)
        halves[mended] = 1;
    return (void *)(long)copy;
}

void neighbouring_shorts(void)
{
    together(2, copy_a_half);
}

int main(int argc, char **argv)
{
    CASE(struct_argument);
    CASE(struct_result);
    CASE(polled_struct);
    CASE(shared_expected);
    CASE(torn_long_long);
    CASE(torn_copy);
    CASE(name_like_a_section);
    CASE(bit_field_beside_a_byte);
    CASE(neighbouring_shorts);
    return 2;
}
