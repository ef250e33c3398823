/* What the parts of the user library share, and programs do not see. */
#pragma once

#include <defs.h>

/* A signal's handler may call the library, so none starts between signals_hold and signals_release.
 * One that comes meanwhile leaves in `postponed` the function that will run it. */
extern __thread struct signal_gate {
    volatile int holds;
    void (*volatile postponed)(void);
} signal_gate;

ALWAYS_INLINE void signals_hold(void)
{
    signal_gate.holds++;
    __asm__ volatile("" : : : "memory");
}

ALWAYS_INLINE void signals_release(void)
{
    __asm__ volatile("" : : : "memory");
    if (--signal_gate.holds == 0 && unlikely(signal_gate.postponed))
        signal_gate.postponed();
}

/* A lock that needs no kernel object, and no system call unless it is contended. Zero is free.
 * The explorer knows nothing of these locks, so the holder must not make a call at which the
 * explorer may switch threads: one on a synchronization object, a join, a sleep or a yield. */
typedef struct {
    int state;
} word_lock_t;

void word_lock(word_lock_t *lock);
void word_unlock(word_lock_t *lock);

/* Guards the heap and the library's other small tables. fork holds it, so a child finds them whole.
 */
extern word_lock_t library_lock;

/* Whether all of these bytes lie in the heap, and so can be read and written without a fault. */
bool heap_contains(const void *memory, size_t size);

/* The room in a block from malloc. If it is none, ends the run and blames `caller`. Stores how much
 * of that may be in use; heap_use changes that. */
size_t heap_block_size(void *memory, size_t *used, const char *caller);
void heap_use(void *memory, size_t old_size, size_t size);

/* Like malloc, for a caller that sets every byte. The explorer need not mark them as unset. */
void *heap_block_to_fill(size_t size);

/* Guards standard input. It is held while waiting for a key, so fork cannot wait for it. */
extern word_lock_t input_lock;

/* The threads of this process that have not begun to end. */
extern int live_threads;

/* Whether this process has ever started a thread. It is set before the first one runs. */
extern bool threads_started;

/* Whether main's return of 0 ends only its own thread, as in a program built into the kernel. */
extern bool threads_outlive_main;

/* Runs as the thread ends, unless it is NULL. */
extern __thread void (*at_thread_end)(void);

/* Gives the calling thread its copy of the __thread variables, runs `body`, and ends the thread. */
NORETURN void thread_run(int (*body)(void *), void *arg);

/* thread_create, which also stores the id in `*id` before `body` starts, unless `id` is NULL.
 * `schedule` is that of sys_thread_start. */
int thread_start(int (*body)(void *), void *arg, unsigned long *id, int schedule);

/* fork, but a failure is a negated error code. */
int process_fork(void);

/* Each thread collects its output until a line is complete, so that lines never interleave.
 * output_flush sends the incomplete one too. A thread calls it before it synchronizes or sleeps:
 * what it has printed must come out ahead of whatever other threads print as a result. */
void output_append(const char *text, size_t length);
void output_send_lines(void);
void output_flush(void);

/* Flushes, and frees the calling thread's buffer. */
void output_close(void);

/* Writes all of the text to the console at once. Returns 0 or a negated error code. */
int output_write(const char *text, size_t length);
