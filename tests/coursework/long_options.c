#include <getopt.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf bail;
static int verbose;
static void check(int n) { if (n > 8) longjmp(bail, n); }
static void parse(int argc, char **argv) {
    static struct option opts[] = {{"threads", required_argument, 0, 't'}, {"thrash", 0, 0, 'T'},
        {"sync", optional_argument, 0, 's'}, {"verbose", no_argument, &verbose, 1}, {0, 0, 0, 0}};
    int c, which;
    optind = opterr = 0;
    while (which = -1, (c = getopt_long(argc, argv, "t:s::y", opts, &which)) != -1) {
        printf("%c %s %d %d;", c ? c : '0', optarg ? optarg : "-", which, c == '?' ? optopt : 0);
        if (c == 't') check(atoi(optarg));
    }
    while (optind < argc) printf(" %s", argv[optind++]);
    printf(" verbose=%d\n", verbose);
}
#define PARSE(...) do { char *v[] = {"lab", __VA_ARGS__, 0}; parse(sizeof v / sizeof *v - 1, v); } while (0)
static sigjmp_buf again;
static void on_signal(int n) { siglongjmp(again, n); }
static void catch_twice(void) {
    static int caught;
    signal(SIGUSR1, on_signal);
    if (sigsetjmp(again, 1)) caught++;
    if (caught < 2) raise(SIGUSR1);
    printf("caught %d\n", caught);
}
int main(void) {
    volatile int tries = 0;
    int n = setjmp(bail);
    if (n) printf("\n%d is too many, try %d\n", n, tries);
    if (tries++ == 0) PARSE("--threads=9");
    PARSE("in.txt", "--threads", "4", "-yt2", "out.txt", "--sync=m", "--verb", "--", "-y");
    PARSE("--thr", "--nope", "-q", "--thrash=1", "-sx", "-s", "-", "--threads");
    PARSE("a", "b", "-yy", "c", "-t", "-5", "--sync", "d");
    catch_twice();
    return 0;
}
