/* Turns the console's bytes into keys. */
#pragma once

#include <timeout.h>

#define CONTROL(letter) ((letter) - 'A' + 1)

/* A key is a byte, or one of these. Enter is '\n' and Backspace is '\b', whatever was sent. */
enum {
    KEY_END_OF_INPUT = -1,
    KEY_TIMEOUT = -2,
    KEY_UNKNOWN = 256,
    KEY_UP,
    KEY_DOWN,
    KEY_RIGHT,
    KEY_LEFT,
    KEY_HOME,
    KEY_END,
    KEY_DELETE,
};

/* Reads one key and no further, so that what follows is left for the next program. */
int key_read(timeout_t timeout);
