#include "water.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <unwritten.h>

struct water {
    int replace_this;
};

struct water *water_create(void)
{
    NOT_WRITTEN_YET();
}

void water_hydrogen(struct water *water, void (*bond)(void))
{
    NOT_WRITTEN_YET(water, bond);
}

void water_oxygen(struct water *water, void (*bond)(void))
{
    NOT_WRITTEN_YET(water, bond);
}

void water_destroy(struct water *water)
{
    NOT_WRITTEN_YET(water);
}
