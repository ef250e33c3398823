/* The room, the queue at its door, and those who are away. */
#include "../common/picture.h"
#include "harness.h"

enum { ROOM_COLUMN = 49, ROOM_WIDTH = 28, ROOM_HEIGHT = 7, DOOR_ROW = 3, TOKEN_WIDTH = 5 };

static void draw_token(struct picture *picture, int row, int column, const struct worker *worker)
{
    bool writes = worker->role == &writer;

    picture_text(picture, row, column, writes ? ON_RED : ON_CYAN, " %c%d ", writes ? 'W' : 'R',
                 worker->index);
}

/* How many have been waiting for longer than this one. */
static int place_in_queue(const struct crowd *crowd, const struct worker *worker)
{
    int ahead = 0;

    for (int i = 0; i < crowd->count; i++)
        ahead += crowd->workers[i].phase == WAITING && crowd->workers[i].since < worker->since;
    return ahead;
}

void draw_room(struct picture *picture, const struct crowd *crowd)
{
    const char *sign = "empty";

    picture_box(picture, 0, ROOM_COLUMN, ROOM_HEIGHT, ROOM_WIDTH);
    picture_text(picture, DOOR_ROW, ROOM_COLUMN - 2, YELLOW, "-->");
    picture_text(picture, DOOR_ROW - 1, ROOM_COLUMN - 23, PLAIN, "the queue, by arrival");
    picture_text(picture, ROOM_HEIGHT - 1, 1, PLAIN, "away:");
    for (int i = 0; i < crowd->count; i++) {
        const struct worker *worker = &crowd->workers[i];
        enum phase phase = worker->phase;
        bool writes = worker->role == &writer;

        if (phase == RESTING) {
            draw_token(picture, ROOM_HEIGHT - 1, 7 + TOKEN_WIDTH * i, worker);
        } else if (phase == WAITING) {
            int place = place_in_queue(crowd, worker);
            draw_token(picture, DOOR_ROW, ROOM_COLUMN - 7 - TOKEN_WIDTH * place, worker);
        } else if (phase == INSIDE) {
            int place = writes ? 2 : worker->index;
            draw_token(picture, DOOR_ROW, ROOM_COLUMN + 2 + TOKEN_WIDTH * place, worker);
            sign = writes ? "one writer" : "readers";
        }
    }
    picture_text(picture, 0, ROOM_COLUMN + 2, BOLD, " the room: %s ", sign);
}
