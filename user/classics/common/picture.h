/* The live picture of a crowd: the problem's own drawing, and under it each thread's history. */
#pragma once

#include "crowd.h"

enum { PICTURE_WIDTH = 78, PICTURE_WORKERS_MAX = 8, DRAWING_HEIGHT = 11 };

enum style {
    PLAIN,
    BOLD,
    CYAN,
    YELLOW,
    GREEN,
    ON_BLUE,
    ON_CYAN,
    ON_YELLOW,
    ON_GREEN,
    ON_RED,
};

/* Whether the output is a terminal. */
bool picture_is_possible(void);

/* Draws the crowd again and again, in one place, until it has finished or is stuck. */
void picture_animate(const struct crowd *crowd, draw_t *draw);

/* For a draw_t: writes text in the format of printf. Rows count from the top of the drawing. */
void picture_text(struct picture *picture, int row, int column, enum style style,
                  const char *format, ...) __attribute__((format(printf, 5, 6)));

/* For a draw_t: outlines a rectangle. */
void picture_box(struct picture *picture, int row, int column, int height, int width);

/* What a worker is doing, in its role's words, and the style of a label for it. */
const char *phase_text(const struct worker *worker);
enum style phase_style(const struct worker *worker);
