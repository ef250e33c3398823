/* The round table, with its plates and forks. */
#include "../common/picture.h"
#include "harness.h"

#include <string.h>

enum { MIDDLE_ROW = DRAWING_HEIGHT / 2, MIDDLE_COLUMN = PICTURE_WIDTH / 2, UNIT = 1000 };

struct place {
    int row, column;
};

/* UNIT times the sine, near enough, by Bhaskara's formula. */
static int sine(int degrees)
{
    int angle = degrees % 180, product = angle * (180 - angle);

    return (degrees % 360 < 180 ? 4 : -4) * UNIT * product / (40500 - product);
}

static int scale(int length, int fraction)
{
    return (length * fraction + (fraction < 0 ? -UNIT : UNIT) / 2) / UNIT;
}

/* A place on an ellipse round the middle, clockwise from the top. */
static struct place on_ellipse(int degrees, int rows, int columns)
{
    return (struct place){MIDDLE_ROW - scale(rows, sine(degrees + 90)),
                          MIDDLE_COLUMN + scale(columns, sine(degrees))};
}

static void draw_cloth(struct picture *picture)
{
    /* clang-format off */
    static const char *const rows[] = {
                   ".-----------------.",
             ".--''                     ''--.",
          ".'                                 '.",
        "/                                       \\",
        "|                                       |",
        "\\                                       /",
          "'.                                 .'",
             "'--..                     ..--'",
                   "'-----------------'",
    };
    /* clang-format on */

    for (int i = 0; i < (int)ARRAY_SIZE(rows); i++)
        picture_text(picture, 1 + i, MIDDLE_COLUMN - (int)strlen(rows[i]) / 2, ON_BLUE, "%s",
                     rows[i]);
    picture_text(picture, DRAWING_HEIGHT - 1, 1, CYAN, "Y is a fork");
}

static void draw_seat(struct picture *picture, const struct worker *worker, int degrees)
{
    struct place plate = on_ellipse(degrees, 3, 14), label = on_ellipse(degrees, 5, 23);
    const char *doing = phase_text(worker);
    int width = (int)(strlen(worker->name) + strlen(doing)) + 3;

    if (worker->phase == INSIDE)
        picture_text(picture, plate.row, plate.column - 2, ON_GREEN, "Y(@)Y");
    else
        picture_text(picture, plate.row, plate.column - 1, ON_BLUE, "( )");
    if (label.column <= MIDDLE_COLUMN) /* keep it clear of the table */
        label.column -= label.column == MIDDLE_COLUMN ? width / 2 : width - 1;
    picture_text(picture, label.row, label.column, phase_style(worker), " %s %s ", worker->name,
                 doing);
}

void draw_table(struct picture *picture, const struct crowd *crowd)
{
    draw_cloth(picture);
    for (int seat = 0; seat < crowd->count; seat++) {
        const struct worker *next = &crowd->workers[(seat + 1) % crowd->count];
        struct place fork = on_ellipse((360 * seat + 180) / crowd->count, 3, 14);

        draw_seat(picture, &crowd->workers[seat], 360 * seat / crowd->count);
        if (crowd->workers[seat].phase != INSIDE && next->phase != INSIDE)
            picture_text(picture, fork.row, fork.column, ON_BLUE, "Y");
    }
}
