#include "commands.h"

#include <string.h>
#include <system_calls.h>
#include <ulib.h>

enum { HELP_WIDTH = 78 };

static void help(void), ps(void), power_off(void);

/* The shell's own commands, and what `help` says about the main programs. */
static const struct command {
    const char *name, *summary;
    void (*run)(void); /* NULL for a program */
} commands[] = {
    {"help", "this list; `help philosophers` gives that one's arguments", help},
    {"ps", "every thread, and what it waits for", ps},
    {"exit", "power off", power_off},
    {"tour", "the three classic problems again", NULL},
    {"philosophers", "five round a table; try `philosophers watch monitor 7`", NULL},
    {"readers_writers", "a shared room; try `readers_writers watch fair_monitor`", NULL},
    {"producer_consumer", "a bounded buffer; try `producer_consumer watch mesa`", NULL},
    {"disciplines", "who runs after a signal, in five kinds of monitor", NULL},
    {"zoo", "the other primitives, a family at a time; try `zoo barriers`", NULL},
};

static const struct command *find(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
        if (strcmp(name, commands[i].name) == 0)
            return &commands[i];
    return NULL;
}

bool command_name(int index, char name[NAME_SIZE])
{
    for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
        if (commands[i].run && index-- == 0)
            return snprintf(name, NAME_SIZE, "%s", commands[i].name) > 0;
    return sys_program_name(index, (uintptr_t)name) >= 0;
}

static void help(void)
{
    char name[NAME_SIZE];
    int column = 0;

    for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
        printf("  %-18s %s\n", commands[i].name, commands[i].summary);
    for (int i = 0; command_name(i, name); i++) {
        if (find(name) || strcmp(name, "shell") == 0)
            continue;
        if (column == 0)
            column = printf("Other programs:");
        else if (column + (int)strlen(name) >= HELP_WIDTH)
            column = printf("\n ") - 1;
        column += printf(" %s", name);
    }
    printf("%sCtrl-C stops a program. Tab completes a name, and the arrows edit and recall.\n",
           column > 0 ? "\n" : "");
}

static void ps(void)
{
    struct thread_info thread = {.id = -1};
    struct usage usage;

    printf("%6s %5s %8s  %-20s %s\n", "THREAD", "PID", "PRIORITY", "NAME", "STATE");
    while (sys_thread_info(thread.id, (uintptr_t)&thread) >= 0)
        printf("%6d %5d %8d  %-20s %s%s%s\n", thread.id, thread.pid, thread.priority, thread.name,
               thread.state, thread.waits_for[0] ? ": " : "", thread.waits_for);
    sys_usage((uintptr_t)&usage);
    printf("CPUs: %d   pages in use: %d   switches: %u   preemptions: %u\n", usage.cpus,
           usage.pages, usage.switches, usage.preemptions);
}

static void power_off(void)
{
    exit(0); /* the machine goes off when its first program ends */
}

/* The kernel has already explained a failure. */
static void run_program(char **argv)
{
    int result = sys_run_job((uintptr_t)argv);

    if (sys_console_is_terminal() & CONSOLE_OUTPUT_IS_TERMINAL)
        printf("\033[0m");
    if (result == -E_NOT_FOUND)
        printf("%s: no such command; `help` lists them\n", argv[0]);
    else if (result < 0)
        printf("%s: cannot start: %s\n", argv[0], error_text(result));
    else if (result == FAILURE_STOPPED)
        printf("%s: stopped\n", argv[0]);
    else if (result != FAILURE_NONE && result != FAILURE_EXIT)
        printf("%s: failed\n", argv[0]);
}

void command_run(char **argv)
{
    const struct command *command = find(argv[0]);
    const struct command *topic = argv[1] ? find(argv[1]) : NULL;

    if (!command || !command->run)
        run_program(argv);
    else if (!argv[1])
        command->run();
    else if (command->run != help)
        printf("%s: takes no arguments\n", argv[0]);
    else if (!topic)
        printf("help: there is none for %s\n", argv[1]);
    else if (topic->run)
        printf("%s: %s\n", topic->name, topic->summary);
    else
        run_program((char *[]){argv[1], "help", NULL});
}
