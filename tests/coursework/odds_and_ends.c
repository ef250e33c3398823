/* The less usual corners of the C library. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <err.h>
#include <errno.h>
#include <error.h>
#include <inttypes.h>
#include <libgen.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/queue.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

__attribute__((constructor)) static void first(void) { puts("first"); }
__attribute__((destructor)) static void last(void) { puts("last"); }

struct n { int v; SLIST_ENTRY(n) s; STAILQ_ENTRY(n) q; LIST_ENTRY(n) l; TAILQ_ENTRY(n) t; } n[6], *e;
#define SHOW(KIND, head, link) do { KIND##_FOREACH(e, head, link) printf("%d", e->v); putchar(' '); } while (0)

static void lists(void) {
    SLIST_HEAD(, n) s; STAILQ_HEAD(, n) q; LIST_HEAD(, n) l; TAILQ_HEAD(T, n) t;
    unsigned short seed[3] = {1, 2, 3};
    int in[6] = {0};
    SLIST_INIT(&s); STAILQ_INIT(&q); LIST_INIT(&l); TAILQ_INIT(&t);
    for (int step = 0; step < 300; step++) {
        int i = nrand48(seed) % 6, j = nrand48(seed) % 6, how = nrand48(seed) % 2;
        struct n *a = n + i, *b = n + j;
        a->v = i;
        if (in[i]) {
            if (a == SLIST_FIRST(&s)) SLIST_REMOVE_HEAD(&s, s); else SLIST_REMOVE(&s, a, n, s);
            if (a == STAILQ_FIRST(&q)) STAILQ_REMOVE_HEAD(&q, q); else STAILQ_REMOVE(&q, a, n, q);
            LIST_REMOVE(a, l); TAILQ_REMOVE(&t, a, t);
        } else if (in[j]) {
            SLIST_INSERT_AFTER(b, a, s); STAILQ_INSERT_AFTER(&q, b, a, q);
            if (how) { LIST_INSERT_AFTER(b, a, l); TAILQ_INSERT_AFTER(&t, b, a, t); }
            else { LIST_INSERT_BEFORE(b, a, l); TAILQ_INSERT_BEFORE(b, a, t); }
        } else {
            SLIST_INSERT_HEAD(&s, a, s); LIST_INSERT_HEAD(&l, a, l);
            if (how) { STAILQ_INSERT_HEAD(&q, a, q); TAILQ_INSERT_HEAD(&t, a, t); }
            else { STAILQ_INSERT_TAIL(&q, a, q); TAILQ_INSERT_TAIL(&t, a, t); }
        }
        in[i] ^= 1;
        SHOW(SLIST, &s, s); SHOW(STAILQ, &q, q); SHOW(LIST, &l, l); SHOW(TAILQ, &t, t);
        TAILQ_FOREACH_REVERSE(e, &t, T, t) printf("%d", e->v);
        printf(" %d\n", TAILQ_EMPTY(&t));
    }
}

static void numbers(void) {
    struct drand48_data data; double x, whole; long k; int power;
    struct random_data mine = {0}; char room[32]; int32_t one, two, again;
    initstate_r(5, room, sizeof room, &mine); random_r(&mine, &one); random_r(&mine, &two);
    srandom_r(5, &mine); random_r(&mine, &again);
    printf("%d %d\n", one == again, one != two && two >= 0);
    srand48_r(99, &data);
    for (int i = 0; i < 100; i++) {
        drand48_r(&data, &x); lrand48_r(&data, &k);
        x = i < 4 ? i * 0.5 : ldexp(x - 0.5, 6 - k % 30);
        printf("%.12g %.12g %.12g %.12g %.12g ", sinh(x), cosh(x), tanh(x), expm1(x), log1p(fabs(x)));
        printf("%.12g %g %ld %lld %g ", cbrt(x), rint(x), lrint(x), llround(x), fdim(x, 0.1));
        printf("%a ", modf(x, &whole)); printf("%a ", frexp(x, &power)); printf("%g %d\n", whole, power);
        struct tm date = {k % 200 - 99, k % 70, k % 31, k % 77 - 20, k % 50 - 25, 10 + k % 120};
        char text[26];
        time_t when = mktime(&date);
        printf("%ld %d %s", (long)when, date.tm_yday, ctime_r(&when, text));
    }
    printf("%x %x %d %jd %lld\n", htons(0x1234), ntohl(0x12345678), ffs(40), strtoimax("-77", 0, 8), lldiv(-7, 2).rem);
}

static void texts(void) {
    char *paths[] = {"", "/", "//a", "a", "a/", "/a", "a/b//", "/a//b", "."}, text[40];
    for (int i = 0; i < 9; i++) {
        printf("%s ", basename(strcpy(text, paths[i])));
        if (i != 2) puts(dirname(strcpy(text, paths[i])));
    }
    stpcpy(stpcpy(text, "Dining "), "Table");
    printf("%s %s [%s] %d\n", strcasestr(text, "tAB"), strchrnul(text, 'n'), strchrnul(text, '?'), !strcasestr(text, "x"));
    printf("%d %s\n", (int)((char *)memccpy(text, "a:b", ':', 3) - text), strerror_r(EIDRM, text, 40));
    prctl(PR_SET_NAME, "a name that is too long"); prctl(PR_GET_NAME, text); puts(text);
    clearenv(); setenv("AB", "1", 0); setenv("A", "2", 0); setenv("A", "3", 0); putenv("C=4"); setenv("C", "5=", 1);
    unsetenv("AB");
    for (char **entry = environ; *entry; entry++) puts(*entry);
    printf("%s %d %d\n", getenv("C"), !getenv("AB"), setenv("A=", "", 1));
    program_invocation_name = program_invocation_short_name = "tour";
    errno = ENOENT; warn("file %d", 1); warnx("plain"); error(0, EPIPE, "pipe %s", "two");
    printf("%d %d\n", !reallocarray(0, (size_t)-1 / 2, 4), (int)((size_t)memalign(64, 1) % 64));
}

int main(void) {
    struct timeval a = {1, 900000}, b = {3, 200000}, c;
    setvbuf(stdout, 0, _IONBF, 0);
    lists(); numbers(); texts();
    timeradd(&a, &b, &c); timersub(&a, &c, &a);
    printf("%ld %ld %ld %ld\n", c.tv_sec, c.tv_usec, a.tv_sec, a.tv_usec);
    errx(0, "done");
}
