#include <step.h>

void footprint_add(struct footprint *footprint, uintptr_t place)
{
    for (int i = 0; i < footprint->count; i++) {
        if ((footprint->places[i] ^ place) <= PLACE_FLAGS) {
            footprint->places[i] |= place & PLACE_CHANGED; /* "was closed" is of the first use */
            return;
        }
    }
    if (footprint->count < FOOTPRINT_MAX)
        footprint->places[footprint->count++] = place;
    else
        footprint->everything = true;
}

uintptr_t footprint_find(const struct footprint *footprint, uintptr_t place)
{
    for (int i = 0; i < footprint->count; i++)
        if ((footprint->places[i] ^ place) <= PLACE_FLAGS)
            return footprint->places[i];
    return 0;
}

bool footprints_conflict(const struct footprint *a, const struct footprint *b)
{
    for (int i = 0; i < a->count; i++)
        for (int j = 0; j < b->count; j++)
            if ((a->places[i] ^ b->places[j]) <= PLACE_FLAGS &&
                ((a->places[i] | b->places[j]) & PLACE_CHANGED))
                return true;
    return a->everything || b->everything;
}
