/* Options on the command line. As on Linux they may follow operands, unless the list of letters
 * starts with a plus sign: each word that is read moves in front of the operands passed over. */
#include <defs.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1, opterr = 1, optopt;

static char *rest; /* the unread letters of a word with several options in it */

struct line {
    int count;
    char **words;
    const char *letters;
    int next; /* the first unread word; those from optind up to it are operands */
};

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1];
}

/* Returns the next word, or NULL. */
static char *take(struct line *line)
{
    if (line->next >= line->count)
        return NULL;

    char *word = line->words[line->next];

    for (int i = line->next++; i > optind; i--)
        line->words[i] = line->words[i - 1];
    return line->words[optind++] = word;
}

static int complain(const struct line *line, const char *option, const char *problem)
{
    if (opterr && *line->letters != ':')
        fprintf(stderr, "%s: option %s %s\n", line->words[0], option, problem);
    return '?';
}

static int lacks_argument(const struct line *line, const char *option)
{
    return *line->letters == ':' ? ':' : complain(line, option, "needs an argument");
}

static int read_letter(struct line *line)
{
    int letter = optopt = (unsigned char)*rest++;
    const char option[] = {'-', (char)letter, '\0'};
    const char *known = letter == ':' ? NULL : strchr(line->letters, letter);
    bool has_argument = known && known[1] == ':';

    if (has_argument && *rest)
        optarg = rest;
    if (has_argument || !*rest) {
        rest = NULL;
        take(line);
    }
    if (!known)
        return complain(line, option, "does not exist");
    if (has_argument && !optarg && known[2] != ':' && !(optarg = take(line)))
        return lacks_argument(line, option);
    return letter;
}

/* How many options the name could be short for. `*found` is one of them. */
static int match(const char *name, const struct option *options, const struct option **found)
{
    size_t length = strcspn(name, "=");
    int matches = 0;

    for (const struct option *option = options; option->name; option++) {
        if (strncmp(option->name, name, length) != 0)
            continue;
        *found = option;
        if (!option->name[length])
            return 1;
        matches++;
    }
    return matches;
}

static int read_name(struct line *line, const struct option *options, int *index)
{
    char *word = take(line), *equals = strchr(word, '=');
    const struct option *option = NULL;
    int matches = match(word + 2, options, &option);

    optopt = matches == 1 ? option->val : 0;
    if (matches != 1)
        return complain(line, word, matches ? "is ambiguous" : "does not exist");
    if (equals && option->has_arg == no_argument)
        return complain(line, word, "takes no argument");
    if (equals)
        optarg = equals + 1;
    else if (option->has_arg == required_argument && !(optarg = take(line)))
        return lacks_argument(line, word);
    if (index)
        *index = option - options;
    if (option->flag)
        *option->flag = option->val;
    return option->flag ? 0 : option->val;
}

int getopt_long(int argc, char *const argv[], const char *letters, const struct option *options,
                int *index)
{
    if (optind == 0) { /* start again */
        optind = 1;
        rest = NULL;
    }

    bool in_order = *letters == '+', returns_operands = *letters == '-';
    struct line line = {argc, (char **)argv, letters + (in_order || returns_operands), optind};

    optarg = NULL;
    while (line.next < argc && !is_option(argv[line.next])) {
        if (in_order)
            return -1;
        if (returns_operands) {
            optarg = take(&line);
            return 1;
        }
        line.next++;
    }
    if (line.next >= argc || strcmp(argv[line.next], "--") == 0) {
        take(&line);
        return -1;
    }
    if (!rest && options && argv[line.next][1] == '-')
        return read_name(&line, options, index);
    if (!rest)
        rest = argv[line.next] + 1;
    return read_letter(&line);
}

int getopt(int argc, char *const argv[], const char *letters)
{
    return getopt_long(argc, argv, letters, NULL, NULL);
}
