/* The first program: it plays the tour, and then runs commands until `exit` or the end of input. */
#include "commands.h"
#include "line.h"

#include <stdio.h>
#include <thread.h>

/* Cuts the line into words, in place, up to a word that begins with '#'. */
static void split(char *line, char **words)
{
    bool in_word = false;

    for (char *c = line; *c && (in_word || *c != '#'); c++) {
        bool blank = *c == ' ' || *c == '\t';

        if (blank)
            *c = '\0';
        else if (!in_word)
            *words++ = c;
        in_word = !blank;
    }
    *words = NULL;
}

int main(void)
{
    char line[LINE_SIZE], *words[LINE_SIZE / 2 + 1];

    thread_set_name(thread_self(), "shell");
    /* LAB 1 2 3 4 5 6 7 begins */
    command_run((char *[]){"tour", NULL});
    /* LAB 1 2 3 4 5 6 7 ends */
    printf("\nThis is the syncore shell. `help` lists the commands, and `exit` powers off.\n");
    for (int result; (result = line_read("syncore$ ", line)) != LINE_END_OF_INPUT;) {
        if (result == LINE_TOO_LONG) {
            printf("shell: a line may have at most %d characters\n", LINE_SIZE - 1);
            continue;
        }
        split(line, words);
        if (words[0])
            command_run(words);
    }
    return 0;
}
