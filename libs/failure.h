/* The ways in which a run can fail. */
#pragma once

enum failure {
    FAILURE_NONE,
    FAILURE_ASSERTION, /* also a panic, and a monitor's invariant */
    FAILURE_LINEARIZABILITY,
    FAILURE_MISUSE,
    FAILURE_UNWRITTEN, /* the run reached a part that a lab leaves to the student */
    FAILURE_FAULT,
    FAILURE_DEADLOCK,
    FAILURE_LIVELOCK,
    FAILURE_RACE,
    FAILURE_EXIT, /* the program's exit status was not 0 */
    FAILURE_TIMEOUT,
    FAILURE_STOPPED, /* by Ctrl-C */
    FAILURE_LEAK,
    FAILURE_STARVATION,
};

/* Ends the run as failed, with a message in the format of printf and a backtrace.
 * A user program may name the kinds up to FAILURE_UNWRITTEN. */
void fail(enum failure kind, const char *format, ...)
    __attribute__((noreturn, cold, format(printf, 2, 3)));
