/* The buffer's slots, with the producers above them and the consumers below. */
#include "../common/picture.h"
#include "harness.h"

enum { SLOTS_ROW = 4, CONSUMERS_ROW = 9, SLOT_WIDTH = 7, WORKER_WIDTH = 19 };

/* An item is its producer's letter, in that one's colour, and its number. */
static void draw_item(struct picture *picture, int row, int column, int item)
{
    static const enum style colours[] = {ON_CYAN, ON_RED, ON_BLUE, ON_GREEN};

    if (item != NO_ITEM)
        picture_text(picture, row, column, colours[item_producer(item) % ARRAY_SIZE(colours)],
                     " %c%-2d", 'a' + item_producer(item), item_number(item));
}

static void draw_slots(struct picture *picture)
{
    const volatile struct ring *ring = ring_view();
    int left = (PICTURE_WIDTH - ring->slots * SLOT_WIDTH) / 2;

    for (int slot = 0; slot < ring->slots; slot++) {
        picture_box(picture, SLOTS_ROW, left + slot * SLOT_WIDTH, 3, SLOT_WIDTH + 1);
        draw_item(picture, SLOTS_ROW + 1, left + slot * SLOT_WIDTH + 2, ring->items[slot]);
    }
    picture_text(picture, SLOTS_ROW - 1, left + ring->in * SLOT_WIDTH + 3, BOLD, "v in");
    picture_text(picture, SLOTS_ROW + 3, left + ring->out * SLOT_WIDTH + 3, BOLD, "v out");
}

static void draw_workers(struct picture *picture, const struct crowd *crowd,
                         const struct role *role, int row)
{
    enum phase holding = role == &producer ? WAITING : INSIDE;
    int count = 0;

    for (int i = 0; i < crowd->count; i++)
        count += crowd->workers[i].role == role;
    for (const struct worker *w = crowd->workers; w < crowd->workers + crowd->count; w++) {
        int column = (PICTURE_WIDTH - count * WORKER_WIDTH) / 2 + w->index * WORKER_WIDTH + 2;

        if (w->role != role)
            continue;
        picture_text(picture, row, column + 1, BOLD, "%s", w->name);
        picture_text(picture, row + 1, column, phase_style(w), " %-14s", phase_text(w));
        if (w->phase == holding)
            draw_item(picture, row, column + 12, item_in_hand(role, w->index));
    }
}

void draw_buffer(struct picture *picture, const struct crowd *crowd)
{
    draw_workers(picture, crowd, &producer, 0);
    draw_slots(picture);
    draw_workers(picture, crowd, &consumer, CONSUMERS_ROW);
}
