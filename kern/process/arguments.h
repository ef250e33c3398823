/* A program's arguments, on their way to its `main`. */
#pragma once

#include <system_calls.h>

struct arguments {
    int count;
    size_t length;
    char text[ARGUMENTS_SIZE]; /* one after another, each with its NUL */
};

void arguments_init(struct arguments *arguments);

/* How long the next one may be, with its NUL. */
size_t arguments_room(const struct arguments *arguments);

/* -E_LIMIT if there is no room. `word` may already be in place, at the end of `text`. */
int arguments_add(struct arguments *arguments, const char *word);

/* Copies them to just below `top`, and returns their argv, which is the lowest address used.
 * Uses at most ARGUMENTS_SIZE bytes. */
char **arguments_place(const struct arguments *arguments, char *top);
