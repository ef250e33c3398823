/* Other solutions to the classic problems, right and wrong, to test the harnesses with. */
#pragma once

#include "../../../user/classics/common/classic.h"

struct rival {
    const struct classic *problem;
    const struct solution *solution;
};

/* Each ends with an empty entry. */
extern const struct rival dining_rivals[], room_rivals[], buffer_rivals[];

/* The rivals run as user programs, whose objects go when they end. */
void destroy_nothing(void);
