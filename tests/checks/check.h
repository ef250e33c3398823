/* Graded checks. A file of checks has no main of its own:
 *
 *     CHECK(down_takes_a_permit, "cpus=1 points=2") { ... assert(...); }
 *
 * A check passes by returning. tools/syncore finds the checks by reading the source, and only it
 * looks at the tags, which labcodes-docs/grading.md lists. Each file becomes one program, which
 * runs the check named by its argument:
 *
 *     tools/syncore run tests/checks/FILE.c -- down_takes_a_permit */
#ifndef CHECK_H
#define CHECK_H

#include <assert.h>
#include <failure.h>
#include <stdio.h>
#include <string.h>

#undef main /* an assignment renames the student's */

struct check {
    const char *name;
    void (*run)(void);
};

/* Keeps the entries in the order of the source, so that together they make one array. */
#define CHECK_ENTRY __attribute__((section(".checks"), used, no_reorder, aligned(4)))

#define CHECK(name, tags)                                                                          \
    static void name##_check(void);                                                                \
    CHECK_ENTRY static const struct check name##_entry = {#name, name##_check};                    \
    static void name##_check(void)

/* An `assert` that says what went wrong in words, in the format of printf. */
#define CHECK_THAT(condition, ...) ((condition) ? (void)0 : fail(FAILURE_ASSERTION, __VA_ARGS__))

/* Fills an object with junk, and gives its address: an `init` must not count on zeros. */
#define JUNK(object) ((typeof(object))memset(object, 0x55, sizeof *(object)))

/* A last argument `status=N` says how to end once the check has returned. The grader draws N at
 * random, so that code which ends the program early cannot pass. */
__attribute__((no_sanitize_thread)) static int check_status(const char *last)
{
    int status = 0;

    if (strncmp(last, "status=", strlen("status=")) == 0)
        for (const char *digit = last + strlen("status="); *digit; digit++)
            status = 10 * status + (*digit - '0');
    return status;
}

/* Each file's array starts with a nameless entry. The linker scripts put one after the last. */
CHECK_ENTRY static const struct check checks_of_this_file = {0, 0};

/* What follows `scene=` among the arguments, or NULL: see <scenes.h>. */
static const char *check_scene;

/* The explorer need not watch the search for the check. */
__attribute__((no_sanitize_thread)) int main(int argc, char **argv)
{
    const struct check *check = &checks_of_this_file;

    __asm__("" : "+r"(check)); /* or the compiler would know that it points to just one entry */
    for (int i = 2; i < argc; i++)
        if (strncmp(argv[i], "scene=", strlen("scene=")) == 0)
            check_scene = argv[i] + strlen("scene=");
    for (check++; argc >= 2 && check->name; check++) {
        if (strcmp(check->name, argv[1]) == 0) {
            check->run();
            return check_status(argv[argc - 1]);
        }
    }
    cprintf("%s: give the name of one of this file's checks\n", argv[0]);
    return 2;
}

#endif
