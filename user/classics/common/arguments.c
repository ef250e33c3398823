#include "arguments.h"

#include <stdio.h>
#include <string.h>

const char *const discipline_words[DISCIPLINE_COUNT] = {
    [SIGNAL_URGENT] = "hoare",      [SIGNAL_URGENT_STACK] = "stack", [SIGNAL_AND_WAIT] = "wait",
    [SIGNAL_AND_RETURN] = "return", [SIGNAL_AND_CONTINUE] = "mesa",
};

static const struct size pace = {"pace", 1, 10000, 10000, {0, 500, 0}};

/* Prints what is wrong, and is false. */
#define refuse(format, ...) (cprintf("%s: " format "\n", trial.problem->name, __VA_ARGS__), false)

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool read_number(const struct size *size, const char *text, int *value)
{
    int most = trial.mode == MODE_WATCH ? size->most_watched : size->most;
    const char *next = text;

    for (*value = 0; is_digit(*next) && *value <= most; next++)
        *value = *value * 10 + (*next - '0');
    if (next == text || *next != '\0' || *value < size->least || *value > most)
        return refuse("%s must be a number from %d to %d%s, not '%s'", size->name, size->least,
                      most, most < size->most ? " to fit the picture" : "", text);
    return true;
}

/* If `word` sets this size, as in "seats=5", returns the text of the number; otherwise NULL. */
static const char *value_in(const char *word, const struct size *size)
{
    size_t length = size->name ? strlen(size->name) : 0;

    if (length == 0 || strncmp(word, size->name, length) != 0 || word[length] != '=')
        return NULL;
    return word + length + 1;
}

/* Bare numbers set the sizes in order, and `numbers` counts those so far. */
static bool read_size(const char *word, int *numbers)
{
    const struct size *sizes = trial.problem->sizes;

    if (is_digit(word[0]) || (word[0] == '-' && is_digit(word[1]))) {
        int i = (*numbers)++;
        if (i == SIZES_MAX || !sizes[i].name)
            return refuse("'%s' is one number too many", word);
        return read_number(&sizes[i], word, &trial.sizes[i]);
    }
    for (int i = 0; i < SIZES_MAX; i++)
        if (value_in(word, &sizes[i]))
            return read_number(&sizes[i], value_in(word, &sizes[i]), &trial.sizes[i]);
    if (!value_in(word, &pace))
        return refuse("unknown argument '%s'; `help` as the argument lists them", word);
    if (trial.mode != MODE_WATCH)
        return refuse("'%s' needs `watch`", word);
    return read_number(&pace, value_in(word, &pace), &trial.pace);
}

static const struct solution *solution_named(const char *word)
{
    const struct solution *const *solutions = trial.problem->solutions;

    for (int i = 0; i < SOLUTIONS_MAX && solutions[i]; i++)
        if (strcmp(word, solutions[i]->name) == 0)
            return solutions[i];
    return NULL;
}

static int disciplines_named(const char *word)
{
    for (int i = 0; i < DISCIPLINE_COUNT; i++)
        if (strcmp(word, discipline_words[i]) == 0)
            return UNDER(i);
    return strcmp(word, "all") == 0 ? UNDER_ANY : 0;
}

static void set_usual_sizes(const char *const *words)
{
#ifdef EXPLORE
    trial.mode = MODE_EXPLORE;
#else
    trial.mode = MODE_TEST;
#endif
    for (; *words; words++)
        if (strcmp(*words, "watch") == 0)
            trial.mode = MODE_WATCH;
    for (int i = 0; i < SIZES_MAX; i++)
        trial.sizes[i] = trial.problem->sizes[i].usual[trial.mode];
    trial.pace = pace.usual[trial.mode];
}

bool arguments_read(const char *const *words, struct choice *choice)
{
    int numbers = 0;

    *choice = (struct choice){0};
    set_usual_sizes(words);
    for (; *words; words++) {
        if (solution_named(*words) && choice->solution)
            return refuse("name one version, not both %s and %s", choice->solution->name, *words);
        if (solution_named(*words))
            choice->solution = solution_named(*words);
        else if (disciplines_named(*words))
            choice->disciplines |= disciplines_named(*words);
        else if (strcmp(*words, "watch") != 0 && !read_size(*words, &numbers))
            return false;
    }
    return true;
}

void arguments_explain(void)
{
    const struct classic *problem = trial.problem;

    cprintf("usage: %s [watch] [VERSION] [DISCIPLINE...] [SIZE=N...]\n", problem->name);
    cprintf("  watch        show it slowly; pace=N sets the milliseconds of one step\n");
    cprintf("  versions, each with its disciplines (`all` runs every one):\n");
    for (int i = 0; i < SOLUTIONS_MAX && problem->solutions[i]; i++) {
        cprintf("    %-15s", problem->solutions[i]->name);
        for (int d = 0; d < DISCIPLINE_COUNT; d++)
            if (problem->solutions[i]->disciplines & UNDER(d))
                cprintf(" %s", discipline_words[d]);
        cprintf("\n");
    }
    cprintf("  sizes, which bare numbers set in this order:\n");
    for (const struct size *s = problem->sizes; s < problem->sizes + SIZES_MAX && s->name; s++)
        cprintf("    %-15s %d to %d; usually %d\n", s->name, s->least, s->most,
                s->usual[MODE_TEST]);
}
