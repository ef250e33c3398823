#include "picture.h"
#include "classic.h"

#include <format.h>
#include <memory.h>
#include <stdio.h>
#include <string.h>
#include <system_calls.h>

enum { TITLE_HEIGHT = 2, HEIGHT = TITLE_HEIGHT + DRAWING_HEIGHT + 1 + PICTURE_WORKERS_MAX + 1 };
enum { HISTORY_COLUMN = 13, HISTORY = 54, FRAMES_PER_PACE = 5 };

/* No role lingers this long, so a crowd that has not changed for so many frames is stuck. */
enum { FRAMES_WHEN_STUCK = 8 * FRAMES_PER_PACE };

#define ROW_END "\033[0m\033[K\n"
enum { ROW_SIZE = PICTURE_WIDTH * sizeof "\033[0;1;37;44m" + sizeof ROW_END }; /* at worst */

struct picture {
    struct cell {
        char character;
        uint8_t style;
    } cells[HEIGHT][PICTURE_WIDTH];
    int rows;       /* that have been written to */
    int rows_shown; /* by the last frame, which the next one covers */
    int frames;
    uint8_t history[PICTURE_WORKERS_MAX][HISTORY]; /* phases, by frame modulo HISTORY */
    char text[(1 + HEIGHT) * ROW_SIZE];            /* the cells, as the terminal needs them */
    int length;
};

/* Each style as an ANSI sequence. */
static const char *const style_sequences[] = {
    [PLAIN] = "\033[0m",          [BOLD] = "\033[0;1m",          [CYAN] = "\033[0;36m",
    [YELLOW] = "\033[0;33m",      [GREEN] = "\033[0;32m",        [ON_BLUE] = "\033[0;1;37;44m",
    [ON_CYAN] = "\033[0;30;46m",  [ON_YELLOW] = "\033[0;30;43m", [ON_GREEN] = "\033[0;30;42m",
    [ON_RED] = "\033[0;1;37;41m",
};

static const struct {
    char mark;
    enum style mark_style, label_style;
} looks[] = {
    [RESTING] = {'.', PLAIN, PLAIN},
    [WAITING] = {'-', YELLOW, ON_YELLOW},
    [INSIDE] = {'#', GREEN, ON_GREEN},
    [FINISHED] = {' ', PLAIN, PLAIN},
};

bool picture_is_possible(void)
{
    return sys_console_is_terminal() & CONSOLE_OUTPUT_IS_TERMINAL;
}

const char *phase_text(const struct worker *worker)
{
    const struct role *role = worker->role;
    const char *texts[] = {role->resting, role->waiting, role->inside, "has finished"};

    return texts[worker->phase];
}

enum style phase_style(const struct worker *worker)
{
    return looks[worker->phase].label_style;
}

void picture_text(struct picture *picture, int row, int column, enum style style,
                  const char *format, ...)
{
    char text[PICTURE_WIDTH + 1];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    row += TITLE_HEIGHT;
    if (row < 0 || row >= HEIGHT)
        return;
    if (row >= picture->rows)
        picture->rows = row + 1;
    for (const char *c = text; *c && column < PICTURE_WIDTH; c++, column++)
        if (column >= 0)
            picture->cells[row][column] = (struct cell){*c, style};
}

void picture_box(struct picture *picture, int row, int column, int height, int width)
{
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            bool level = y == 0 || y == height - 1, upright = x == 0 || x == width - 1;
            picture_text(picture, row + y, column + x, CYAN, "%c", " -|+"[level + 2 * upright]);
        }
    }
}

/* Adds the present to a worker's history, and draws as much of that as fits. */
static void draw_history(struct picture *picture, int row, const struct worker *worker,
                         uint8_t *history)
{
    int first = picture->frames < HISTORY ? 0 : picture->frames - HISTORY + 1;

    history[picture->frames % HISTORY] = worker->phase;
    picture_text(picture, row, 1, PLAIN, "%s", worker->name);
    for (int frame = first; frame <= picture->frames; frame++) {
        enum phase phase = history[frame % HISTORY];
        picture_text(picture, row, HISTORY_COLUMN + frame - first, looks[phase].mark_style, "%c",
                     looks[phase].mark);
    }
    picture_text(picture, row, HISTORY_COLUMN + HISTORY + 1, PLAIN, "%d/%d", worker->rounds_done,
                 worker->rounds);
}

static void draw_frame(struct picture *picture, const struct crowd *crowd, draw_t *draw)
{
    memset(picture->cells, 0, sizeof picture->cells);
    picture->rows = 0;
    picture_text(picture, -TITLE_HEIGHT, 0, ON_BLUE, " %-*s", PICTURE_WIDTH, trial.title);
    draw(picture, crowd);

    int row = picture->rows - TITLE_HEIGHT + 1;
    for (int i = 0; i < crowd->count; i++)
        draw_history(picture, row++, &crowd->workers[i], picture->history[i]);
    picture_text(picture, row, HISTORY_COLUMN, CYAN, "time -->   . away   - waiting   # got in");
    picture->frames++;
}

static void append(struct picture *picture, const char *text)
{
    while (*text)
        picture->text[picture->length++] = *text++;
}

static void append_row(struct picture *picture, const struct cell *cells)
{
    int width = PICTURE_WIDTH, style = PLAIN;

    while (width > 0 && cells[width - 1].character == 0)
        width--;
    for (int x = 0; x < width; x++) {
        if (cells[x].style != style) {
            style = cells[x].style;
            append(picture, style_sequences[style]);
        }
        picture->text[picture->length++] = cells[x].character ? cells[x].character : ' ';
    }
    append(picture, ROW_END);
}

/* One write for all of it, so that a program that is stopped leaves the cursor below a whole frame.
 */
static void show_frame(struct picture *picture)
{
    picture->length = 0;
    if (picture->rows_shown > 0)
        picture->length = snprintf(picture->text, ROW_SIZE, "\033[%dA", picture->rows_shown);
    for (int row = 0; row < picture->rows; row++)
        append_row(picture, picture->cells[row]);
    cprintf("%.*s", picture->length, picture->text);
    picture->rows_shown = picture->rows;
}

static bool has_finished(const struct crowd *crowd)
{
    for (int i = 0; i < crowd->count; i++)
        if (crowd->workers[i].phase != FINISHED)
            return false;
    return true;
}

/* It gives up on a stuck crowd because the kernel reports a deadlock only when nobody sleeps on a
 * timer. */
void picture_animate(const struct crowd *crowd, draw_t *draw)
{
    struct picture *picture = memory_alloc(sizeof *picture);
    unsigned changes_seen = 0;

    expect(picture, "no memory for the picture");
    for (int still_frames = 0; still_frames < FRAMES_WHEN_STUCK;) {
        timeout_t next_frame = timeout_in(trial.pace * (MILLISECOND / FRAMES_PER_PACE));
        unsigned changes = __atomic_load_n(&crowd->changes, __ATOMIC_RELAXED);
        bool finished = has_finished(crowd);

        draw_frame(picture, crowd, draw);
        show_frame(picture);
        if (finished)
            break;
        still_frames = changes == changes_seen ? still_frames + 1 : 0;
        changes_seen = changes;
        thread_sleep(next_frame);
    }
    memory_free(picture);
}
