/* printf's numbers, strtod and <math.h> are compared with the host's in test_c_library.py. */
#include "portable.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <sys/wait.h>

#define SAME(left, right) (strcmp(left, right) == 0)

CHECK(snprintf_cuts_the_text_but_not_the_count, "cpus=1")
{
    volatile size_t size = 6;
    char text[40];
    int written;

    assert(snprintf(text, size, "%s|%d", "abc", 12345) == 9 && SAME(text, "abc|1"));
    assert(snprintf(NULL, 0, "%" PRId64, INT64_MIN) == 20);
    sprintf(text, "%*s|%-*.*s|%c%%%n", -3, "a", 4, 2, "xyz", 'q', &written);
    assert(SAME(text, "a  |xy  |q%") && written == 11);
}

CHECK(sscanf_converts_until_the_first_mismatch, "cpus=1")
{
    char word[8], rest[8], letter;
    int number, other, used;
    long long wide;
    short narrow[2] = {0, 9};
    double real;
    float single;

    assert(sscanf(" -12 0x1f 017 rest", "%d %i %i%n", &number, &other, &used, &used) == 3);
    assert(number == -12 && other == 31 && used == 13);
    assert(sscanf("12345,ab-c]d!", "%2d%*d,%[]a-c-]%[^!]%c", &number, word, rest, &letter) == 4);
    assert(number == 12 && SAME(word, "ab-c]") && SAME(rest, "d") && letter == '!');
    assert(sscanf("-9000000000 -2 1.5e3 .25", "%lld%hd%lf%f", &wide, narrow, &real, &single) == 4);
    assert(wide == -9000000000 && narrow[0] == -2 && narrow[1] == 9 && real == 1500 &&
           single == 0.25);
    assert(sscanf("elephants 5%", "%7s%*s %d%%", word, &number) == 2 && SAME(word, "elephan"));
    assert(sscanf("7 x", "%d %d", &number, &other) == 1 && sscanf("x", "%d", &number) == 0);
    assert(sscanf("  ", "%d", &number) == EOF && sscanf("", "a%d", &number) == EOF);
}

CHECK(strtol_finds_the_base_the_end_and_overflow, "cpus=1")
{
    const char *sign_alone = " -";
    char *end;

    assert(strtol(" -0x1Az", &end, 0) == -26 && *end == 'z' && strtol("017", NULL, 0) == 15);
    assert(strtol("0xg", &end, 16) == 0 && *end == 'x' && strtol("zz", NULL, 36) == 1295);
    assert(strtol(sign_alone, &end, 10) == 0 && end == sign_alone && atoi("42abc") == 42);
    errno = 0;
    assert(strtoll("-9223372036854775808", NULL, 10) == LLONG_MIN && errno == 0);
    assert(strtoul("-1", NULL, 10) == ULONG_MAX && errno == 0);
    assert(strtoll("9223372036854775808", NULL, 10) == LLONG_MAX && errno == ERANGE);
    assert(strtol("-99999999999999999999999", &end, 10) == LONG_MIN && !*end);
}

CHECK(strings_are_searched_and_split, "cpus=1")
{
    char text[] = ",a,,bc d", padded[5] = "xxxx", *rest;
    const char *banana = "banana";

    assert(SAME(strtok_r(text, ", ", &rest), "a") && SAME(strtok_r(NULL, ", ", &rest), "bc"));
    assert(SAME(strtok_r(NULL, ", ", &rest), "d") && !strtok_r(NULL, ", ", &rest));
    assert(strstr(banana, "nan") == banana + 2 && !strstr(banana, "nab"));
    assert(strrchr(banana, 'a') == banana + 5 && strchr(banana, '\0') == banana + 6);
    assert(strspn(banana, "ab") == 2 && strcspn(banana, "xn") == 2 && !strpbrk(banana, "xy"));
    assert(strcmp("\xe9", "a") > 0 && strncmp("abc", "abd", 2) == 0 && strcasecmp("aB", "Ab") == 0);
    assert(memcmp(strncpy(padded, "a", 3), "a\0\0x", 4) == 0 &&
           SAME(strncat(padded, banana, 2), "aba"));
    assert(SAME(strndup(banana, 3), "ban") && SAME(strerror(EINVAL), "Invalid argument"));
    assert(ispunct('~') && !isalpha(0xe9) && !isspace(EOF) && isxdigit('F') && toupper('q') == 'Q');
}

CHECK(memmove_copes_with_every_overlap, "cpus=1")
{
    enum { SPAN = 96 };
    char bytes[SPAN];

    for (int size = 0; size < 80; size += 7) {
        for (int to = 0; to < 12; to++) {
            for (int i = 0; i < SPAN; i++)
                bytes[i] = i;
            memmove(bytes + to, bytes + 5, size);
            for (int i = 0; i < SPAN; i++)
                assert(bytes[i] == (i >= to && i < to + size ? i - to + 5 : i));
        }
    }
}

static int compare(const void *left, const void *right)
{
    return *(const int *)left - *(const int *)right;
}

CHECK(qsort_orders_and_bsearch_finds, "cpus=1")
{
    int items[101];

    for (int i = 0; i < 101; i++)
        items[i] = i * 37 % 101 / 2 * 2;
    qsort(items, 0, sizeof *items, compare);
    qsort(items, 101, sizeof *items, compare);
    for (int i = 0; i < 101; i++) {
        const int *found = bsearch(&i, items, 101, sizeof *items, compare);

        assert(items[i] == i / 2 * 2 && (i % 2 ? !found : *found == i));
    }
}

CHECK(a_seed_repeats_its_numbers, "cpus=1")
{
    int faces[6] = {0};

    srand(5);

    int first = rand();

    for (int i = 0; i < 600; i++)
        faces[rand() % 6]++;
    for (int i = 0; i < 6; i++)
        assert(faces[i] > 60);
    srand(5);
    assert(rand() == first);
    srand(6);
    assert(rand() != first);
}

CHECK(dates_follow_the_calendar, "cpus=1")
{
    char text[64];

    assert(SAME(asctime(gmtime(&(time_t){-1})), "Wed Dec 31 23:59:59 1969\n"));
    assert(strftime(text, sizeof text, "%F %r %A %j %%", gmtime(&(time_t){951827696})) == 36);
    assert(SAME(text, "2000-02-29 12:34:56 PM Tuesday 060 %"));
    assert(strftime(text, 8, "%T", gmtime(&(time_t){0})) == 0);
}

CHECK(getopt_reads_clusters_and_arguments, "cpus=1")
{
    char *words[] = {"program", "-vn3", "-x", "-n", "4", "--", "-v", NULL};

    assert(getopt(7, words, ":vn:") == 'v');
    assert(getopt(7, words, ":vn:") == 'n' && SAME(optarg, "3"));
    assert(getopt(7, words, ":vn:") == '?' && optopt == 'x');
    assert(getopt(7, words, ":vn:") == 'n' && SAME(optarg, "4"));
    assert(getopt(7, words, ":vn:") == -1 && optind == 6);
}

CHECK(malloc_aligns_and_refuses_the_impossible, "cpus=1")
{
    volatile size_t huge = SIZE_MAX / 2 + 2;
    void *memory;

    assert((uintptr_t)malloc(1) % _Alignof(max_align_t) == 0);
    assert(posix_memalign(&memory, 4096, 10) == 0 && (uintptr_t)memory % 4096 == 0);
    free(memory);
    assert(posix_memalign(&memory, 24, 10) == EINVAL);
    assert(!malloc(huge) && errno == ENOMEM && !calloc(huge, 2));
}

/* Each block is filled with a byte of its own, so any overlap shows. */
static void *churn(void *number)
{
    enum { SLOTS = 16 };
    unsigned seed = (uintptr_t)number;
    unsigned char *blocks[SLOTS] = {0};
    size_t sizes[SLOTS] = {0};

    for (int turn = 0; turn < 1500; turn++) {
        int slot = rand_r(&seed) % SLOTS, mark = (int)(intptr_t)number * SLOTS + slot;
        size_t size = 1 + rand_r(&seed) % (turn % 16 ? 200 : 6000);

        if (turn % 3 == 0) {
            free(blocks[slot]);
            blocks[slot] = turn % 2 ? malloc(size) : aligned_alloc(64, size);
            sizes[slot] = 0;
        } else {
            unsigned char *resized = realloc(blocks[slot], size);

            blocks[slot] = resized;
        }
        for (size_t i = 0; i < sizes[slot] && i < size; i += 7)
            assert(blocks[slot][i] == mark);
        memset(blocks[slot], mark, sizes[slot] = size);
    }
    for (int slot = 0; slot < SLOTS; slot++)
        free(blocks[slot]);
    return NULL;
}

CHECK(threads_share_the_heap, "")
{
    together(4, churn);
}

static int stop;

static void *allocate_until_stopped(void *arg)
{
    while (!__atomic_load_n(&stop, __ATOMIC_RELAXED))
        free(malloc(40));
    return arg;
}

CHECK(a_child_can_allocate_whatever_other_threads_were_doing, "")
{
    pthread_t thread = start(allocate_until_stopped, NULL);
    int status;

    for (int i = 0; i < 8; i++) {
        sched_yield();
        if (fork() == 0)
            _exit(malloc(40) ? 0 : 1);
        assert(wait(&status) > 0 && status == 0);
    }
    __atomic_store_n(&stop, 1, __ATOMIC_RELAXED);
    finish(thread);
}
