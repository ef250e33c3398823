/* Processes and time under ucore's names. A call that fails returns a negated code of <error.h>.
 * POSIX uses some of these names for other functions, so a file includes either this header or
 * <unistd.h>, <signal.h> and <sys/wait.h>. The labels keep the two sets apart for the linker. */
#pragma once

#include <assert.h>
#include <stdio.h>
#include <thread.h>

#define panic(...) syncore_panic(__VA_ARGS__)

/* Returns the child's id, and 0 in the child, which has a copy of the calling thread alone. */
int fork(void) __asm__("ulib_fork");

/* Replaces the program. `argv` ends with NULL. Returns only if it fails. */
int exec(const char *name, char *const argv[]);

/* Ends the process, with all its threads. */
NORETURN void exit(int status);

/* Wait for any child to end, or for the child `pid`, and return 0. `status` may be NULL. */
int wait(void) __asm__("ulib_wait");
int waitpid(int pid, int *status) __asm__("ulib_waitpid");

int kill(int pid) __asm__("ulib_kill");
int getpid(void);
void yield(void);

/* A tick is a hundredth of a second. */
int sleep(unsigned ticks) __asm__("ulib_sleep");

/* Milliseconds since boot. */
unsigned gettime_msec(void);
