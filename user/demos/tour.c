/* Shows the three classic problems, one after another. A key ends it. */
/* Built with: ../shell/keys.c */
/* Starts: philosophers readers_writers producer_consumer */
#include "../shell/keys.h"

#include <string.h>
#include <system_calls.h>
#include <ulib.h>

#define KEY_POLL (50 * MILLISECOND)

static const struct stop {
    char *program, *version;
    const char *caption;
} stops[] = {
    {"philosophers", "monitor", "Each needs both its forks, so neighbours take turns."},
    {"readers_writers", "fair_monitor", "Readers share the room, and a writer has it alone."},
    {"producer_consumer", "semaphore", "Producers wait for a free slot, consumers for an item."},
};

static bool skipped;

/* Input that is not typed holds commands for the shell, so it is left alone. */
static int wait_or_skip(int child, bool typed)
{
    int status = 0;

    while (sys_wait(child, &status, typed && !skipped ? NO_WAIT : FOREVER) == -E_TIMEOUT) {
        skipped = key_read(timeout_in(KEY_POLL)) != KEY_TIMEOUT;
        if (skipped)
            kill(child);
    }
    return skipped ? 0 : status;
}

/* Without a terminal there is no picture to follow, so there is no reason to go slowly. */
static int show(const struct stop *stop, int console)
{
    char *pace = console & CONSOLE_OUTPUT_IS_TERMINAL ? NULL : "pace=10";
    int child = fork();

    if (child > 0)
        return wait_or_skip(child, console & CONSOLE_INPUT_IS_TERMINAL);
    int error = child < 0 ? child
                          : exec(stop->program,
                                 (char *[]){stop->program, "watch", stop->version, pace, NULL});
    printf("tour: cannot start %s: %s\n", stop->program, error_text(error));
    exit(1);
}

int main(int argc, char **argv)
{
    int console = sys_console_is_terminal();

    if (argc > 1) {
        printf("usage: %s    (it takes no arguments, and any key ends it)\n", argv[0]);
        return strcmp(argv[1], "help") == 0 ? 0 : 2;
    }
    for (size_t i = 0; i < ARRAY_SIZE(stops) && !skipped; i++) {
        printf("\n[%zu/%zu] %s%s\n", i + 1, ARRAY_SIZE(stops), stops[i].caption,
               console & CONSOLE_INPUT_IS_TERMINAL ? " (Any key skips.)" : "");
        if (show(&stops[i], console) != 0)
            return 1;
    }
    return 0;
}
