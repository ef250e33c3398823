/* rivals NAME [ARGUMENT...] puts one of them through its problem's harness. */
/* Built with: ../../../user/classics/common ../../../user/classics/philosophers */
/* Built with: ../../../user/classics/readers_writers ../../../user/classics/producer_consumer */
#include "rivals.h"

#include <stdio.h>
#include <string.h>

void destroy_nothing(void)
{
}

int main(int argc, char **argv)
{
    const struct rival *lists[] = {dining_rivals, room_rivals, buffer_rivals};

    for (size_t i = 0; argc > 1 && i < ARRAY_SIZE(lists); i++) {
        for (const struct rival *rival = lists[i]; rival->problem; rival++) {
            struct classic problem = *rival->problem;

            problem.solutions[0] = rival->solution;
            problem.solutions[1] = NULL;
            if (strcmp(argv[1], rival->solution->name) == 0)
                return classic_main(&problem, argc, argv);
        }
    }
    cprintf("rivals: give the name of one\n");
    return 2;
}
