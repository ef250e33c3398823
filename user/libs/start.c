/* How a user program begins and ends. */
#include <c/stream.h>
#include <explore_library.h>
#include <format.h>
#include <posix/descriptors.h>
#include <runtime.h>
#include <signal.h>
#include <stdlib.h>
#include <system_calls.h>

#pragma weak signal_abort

int main(int argc, char **argv, char **environment);

/* From user.ld: the functions marked as constructors, and as destructors. */
extern void (*const init_array_start[])(void), (*const init_array_end[])(void);
extern void (*const fini_array_start[])(void), (*const fini_array_end[])(void);

struct command {
    int argc;
    char **argv;
    bool job_shares;
};

enum { EXIT_HANDLERS_MAX = 32 };

/* Guarded by library_lock. */
static void (*exit_handlers[EXIT_HANDLERS_MAX])(void);
static int exit_handler_count;

bool threads_outlive_main;
char *program_invocation_name, *program_invocation_short_name;

/* The frames of `exit` will take the place of the gap, and not of main's variables. */
UNTRACKED static int call_main(int argc, char **argv)
{
    char gap[GAP_ABOVE_MAIN];

    __asm__("" : : "r"(gap));
    /* The NULL that ends argv also serves as an empty environment. */
    return main(argc, argv, &argv[argc]);
}

static int run_main(void *arg)
{
    const struct command *command = arg;

    if (command->job_shares)
        store_after_exec();
    program_invocation_name = program_invocation_short_name = command->argv[0];
    for (void (*const *fini)(void) = fini_array_start; fini != fini_array_end; fini++)
        atexit(*fini);
    for (void (*const *init)(void) = init_array_start; init != init_array_end; init++)
        (*init)();

    int status = call_main(command->argc, command->argv);

    explore_main_returned((char *)__builtin_frame_address(0) - GAP_ABOVE_MAIN);
    if (status != 0 || !threads_outlive_main)
        exit(status);
    return 0;
}

__attribute__((section(".start"))) NORETURN void _start(int argc, char **argv, bool job_shares)
{
    explore_attach();
    thread_run(run_main, &(struct command){argc, argv, job_shares});
}

int atexit(void (*handler)(void))
{
    word_lock(&library_lock);
    bool fits = exit_handler_count < EXIT_HANDLERS_MAX;

    if (fits)
        exit_handlers[exit_handler_count++] = handler;
    word_unlock(&library_lock);
    return fits ? 0 : -1;
}

void exit(int status)
{
    word_lock(&library_lock);
    while (exit_handler_count > 0) {
        void (*handler)(void) = exit_handlers[--exit_handler_count];

        word_unlock(&library_lock);
        handler();
        word_lock(&library_lock);
    }
    word_unlock(&library_lock);
    streams_finish();
    _Exit(status);
}

void _Exit(int status)
{
    output_flush();
    sys_exit(status);
    __builtin_trap();
}

void fail(enum failure kind, const char *format, ...)
{
    char message[2048];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    output_flush();
    sys_fail(kind, (uintptr_t)message);
    __builtin_trap();
}

/* In a child this is for the parent to deal with; but the explorer is there to find it. */
void abort(void)
{
    if (signal_abort)
        signal_abort();
#ifndef EXPLORE
    if (sys_getppid() != 0) {
        output_flush();
        sys_signal_action(SIGABRT, SIGNAL_DEFAULT, 0);
        sys_signal_mask(~SIGNAL_BIT(SIGABRT), 0, NULL);
        sys_signal_send(sys_getpid(), SIGABRT, SI_USER, 0);
    }
#endif
    fail(FAILURE_ASSERTION, "the program called abort");
}

static int fork_with_whole_tables(void)
{
    word_lock(&library_lock);
    int pid = sys_fork();

    if (pid == 0) {
        live_threads = 1;
        input_lock = (word_lock_t){0};
        streams_after_fork();
    }
    word_unlock(&library_lock);
    return pid;
}

int process_fork(void)
{
    output_flush(); /* or both processes would print the incomplete line */
    return store_fork(fork_with_whole_tables);
}
