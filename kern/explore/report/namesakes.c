/* Has a report tell apart the threads that have one name. */
#include <runtime.h>
#include <stdio.h>
#include <string.h>

static void number_namesakes(const struct act *act)
{
    (void)act;
    for_each_actor (first) {
        char name[NAME_SIZE];
        int number = 1;

        strcpy(name, actor_name(first));
        for (int i = first->index + 1; i < run.actor_count; i++)
            if (strcmp(actor_name(run.actors[i]), name) == 0)
                snprintf((char *)actor_name(run.actors[i]), NAME_SIZE, "%.18s#%d", name, ++number);
        if (number > 1 && first->index != CLOCK)
            snprintf((char *)actor_name(first), NAME_SIZE, "%.18s#1", name);
    }
}

static bool is_on(void)
{
    return !rule_holds(RULE_NO_LIFETIMES);
}
ON(ACT_REPORTS, number_namesakes, .is_wanted = is_on);
