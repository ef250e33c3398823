/* The arguments that every classic problem takes. */
#pragma once

#include "classic.h"

/* What the arguments narrow a run down to. */
struct choice {
    const struct solution *solution; /* or NULL for any */
    int disciplines;                 /* a set; empty if none was named */
};

extern const char *const discipline_words[DISCIPLINE_COUNT];

/* Fills in `choice`, and the mode, sizes and pace of `trial`, whose problem is already set. `words`
 * ends with NULL. If one is wrong, says why and returns false. */
bool arguments_read(const char *const *words, struct choice *choice);

void arguments_explain(void);
