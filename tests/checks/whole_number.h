/* Reads an argument, on either side. */
#pragma once

/* -1 unless it is a whole number of at most nine digits. */
static inline int whole_number(const char *text)
{
    int value = 0, digits = 0;

    for (; digits < 9 && text[digits] >= '0' && text[digits] <= '9'; digits++)
        value = 10 * value + text[digits] - '0';
    return digits > 0 && !text[digits] ? value : -1;
}
