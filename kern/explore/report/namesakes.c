/* Has a report tell apart the threads that have one name. */
#include <object.h>
#include <runtime.h>
#include <stdio.h>
#include <string.h>

static void number_namesakes(const struct act *act)
{
    (void)act;
    for_each_actor (first) {
        char name[NAME_SIZE], stem[NAME_SIZE - sizeof "#999"];
        int number = 1;

        strcpy(name, actor_name(first));
        name_copy(stem, name, sizeof stem);
        for (int i = first->index + 1; i < run.actor_count; i++)
            if (strcmp(actor_name(run.actors[i]), name) == 0)
                snprintf((char *)actor_name(run.actors[i]), NAME_SIZE, "%s#%d", stem, ++number);
        if (number > 1 && first->index != CLOCK)
            snprintf((char *)actor_name(first), NAME_SIZE, "%s#1", stem);
        if (first->thread)
            observe_name(first->thread);
    }
}

static bool is_on(void)
{
    return !rule_holds(RULE_NO_LIFETIMES);
}
ON(ACT_REPORTS, number_namesakes, .is_wanted = is_on);
