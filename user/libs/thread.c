/* How a user thread begins and ends. The kernel supplies the stack, and frees it. */
#include <explore_library.h>
#include <posix_calls.h>
#include <runtime.h>
#include <stdlib.h>
#include <string.h>
#include <system_calls.h>
#include <thread.h>

/* From user.ld: the __thread variables, first those with initial values. The address of
 * tls_alignment is a number. */
extern const char tls_image[], tls_image_end[], tls_end[], tls_alignment[];

int live_threads = 1;
bool threads_started;
__thread void (*at_thread_end)(void);

/* The compiler looks for a thread's variables just below the address in the word at %gs:0. We keep
 * them on the thread's own stack, so there is nothing to free. */
void thread_run(int (*body)(void *), void *arg)
{
    size_t alignment = (uintptr_t)tls_alignment;
    size_t size = ROUND_UP((uintptr_t)tls_end - (uintptr_t)tls_image, alignment);
    size_t initialized = (uintptr_t)tls_image_end - (uintptr_t)tls_image;
    char space[alignment + size + sizeof(void *)];
    char *variables = space + -(uintptr_t)space % alignment;
    void **pointer = (void **)(variables + size);

    memcpy(variables, tls_image, initialized);
    memset(variables + initialized, 0, size - initialized);
    *pointer = pointer;
    sys_set_thread_pointer((uintptr_t)pointer);

    /* A copy left here would tell this thread from others that are alike. */
    void *volatile *kept = &arg, *given = *kept;

    *kept = NULL;
    thread_exit(body(given));
}

int thread_start(int (*body)(void *), void *arg, unsigned long *id, int schedule)
{
    output_flush();
    if (!threads_started)
        threads_started = true;
    __atomic_add_fetch(&live_threads, 1, __ATOMIC_RELAXED);

    int result = sys_thread_start((uintptr_t)thread_run, (uintptr_t)body, (uintptr_t)arg, schedule,
                                  (uintptr_t)id);
    if (result < 0)
        __atomic_sub_fetch(&live_threads, 1, __ATOMIC_RELAXED);
    return result;
}

int thread_create(int (*body)(void *), void *arg)
{
    return thread_start(body, arg, NULL, SCHEDULE_INHERITED);
}

void thread_exit(int status)
{
    if (at_thread_end)
        at_thread_end();
    output_close();
    if (__atomic_sub_fetch(&live_threads, 1, __ATOMIC_ACQ_REL) == 0) {
        explore_last_thread();
        exit(0);
    }
    sys_thread_exit(status);
    __builtin_trap();
}
