/* Threads that use the streams of stdio. */
#include "cases.h"

static pthread_t thread;

static void *log_line(void *log)
{
    if (mended)
        flockfile(log);
    fputs("a", log);
    fputs("b", log);
    if (mended)
        funlockfile(log);
    return NULL;
}

static void shared_stream(void)
{
    FILE *log = fopen("log", "w+");
    char text[8];

    pthread_create(&thread, NULL, log_line, log);
    log_line(log);
    pthread_join(thread, NULL);
    rewind(log);
    assert(strcmp(fgets(text, sizeof text, log), "abab") == 0);
}

static void *write_file(void *name)
{
    FILE *file = fopen(name, "w");

    fclose(file);
    if (!mended)
        fputs("late", file);
    return NULL;
}

static void two_files(void)
{
    pthread_create(&thread, NULL, write_file, "one");
    write_file("other");
    pthread_join(thread, NULL);
}

int main(int argc, char **argv)
{
    CASE(shared_stream);
    CASE(two_files);
    return 2;
}
