/* Options on the command line. As POSIX has it, the first word that is not one ends them. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

char *optarg;
int optind = 1, opterr = 1, optopt;

static int complain(const char *program, const char *options, const char *problem)
{
    if (opterr && *options != ':')
        fprintf(stderr, "%s: option -%c %s\n", program, optopt, problem);
    return '?';
}

int getopt(int argc, char *const argv[], const char *options)
{
    static char *rest; /* of a word with several options in it */

    if (!rest || !*rest) {
        if (optind >= argc || argv[optind][0] != '-' || !argv[optind][1])
            return -1;
        if (strcmp(argv[optind], "--") == 0) {
            optind++;
            return -1;
        }
        rest = argv[optind] + 1;
    }
    optopt = (unsigned char)*rest++;

    const char *known = optopt == ':' ? NULL : strchr(options, optopt);

    if (!*rest || (known && known[1] == ':'))
        optind++;
    if (!known)
        return complain(argv[0], options, "does not exist");
    if (known[1] != ':')
        return optopt;
    if (!*rest && optind >= argc)
        return *options == ':' ? ':' : complain(argv[0], options, "needs an argument");
    optarg = *rest ? rest : argv[optind++];
    rest = NULL;
    return optopt;
}
