/* What the files of the POSIX layer share. A `result` is that of one of the kernel's calls. An
 * `answer` is a value, or else a negated error number. */
#pragma once

#include <errno.h>
#include <explore_hints.h>
#include <posix_calls.h>
#include <pthread.h>
#include <sync_object.h>

#define UNUSED __attribute__((unused))

enum { THREAD_NAME_SIZE = 16 }; /* on Linux, with the NUL */

/* For a variable that is used without a lock. It orders nothing. */
#define PEEK(variable)               __atomic_load_n(&(variable), __ATOMIC_RELAXED)
#define POKE(variable, value)        __atomic_store_n(&(variable), value, __ATOMIC_RELAXED)
#define RELAXED_ADD(variable, delta) __atomic_add_fetch(&(variable), delta, __ATOMIC_RELAXED)

/* Errors. */

/* Returns the error number for a result; 0 if it is not an error. */
int posix_error(int result);

/* For the calls that use errno. Returns 0 if `error` is 0; otherwise stores it and returns -1. */
int posix_status(int error);

static inline int answer_of(int result)
{
    return result < 0 ? -posix_error(result) : result;
}

/* Returns the value, or else -1 with errno. */
static inline int or_errno(int answer)
{
    return answer < 0 ? posix_status(-answer) : answer;
}

/* posix_error, for a call on an object. Few programs look at what locking or posting returns, so if
 * the object does not exist we end the run, rather than let it go on unprotected. */
int object_error(int result);

/* The same for a try, which has not timed out when it fails. */
static inline int try_error(int result, int refusal)
{
    return result == -E_TIMEOUT ? refusal : object_error(result);
}

/* Objects. `create` makes the kernel's object from what the struct says. */

/* Finishes the initialization of a struct whose handle is zero. Returns an error number. */
int object_init(void *object, int sharing, int (*create)(void *object));

/* Returns `object`, after calling `create` on it if it has no handle yet, or if its handle is the
 * parent's: a fork copies an object, unless that is in shared memory. */
void *object_ready(void *object, int (*create)(void *object));

/* For `create`: sys_state_at_fork if it is making such a copy, and otherwise 0. */
int object_state_at_fork(const void *object);

/* Returns an error number. Using the object afterwards is an error, until it is initialized. */
int object_destroy(void *object);

/* How many calls of POSIX's fork lie between the start of the program and this process. */
extern int fork_depth;

/* Waits. */

/* Where the kernel refuses a wait that can never end, POSIX has the caller wait all the same.
 * `reason` names what it then waits for, in the report of the deadlock. Returns -E_TIMEOUT. */
int wait_in_vain(const char *reason, timeout_t timeout);

/* Makes a time-out that ends when `clock` reads `when`. Returns false if that is malformed. */
bool timeout_from_timespec(timeout_t *timeout, clockid_t clock, const struct timespec *when);

/* Stores a duration. Returns false if it is malformed or negative. */
bool nanos_from_timespec(nanos_t *nanos, const struct timespec *duration);
struct timespec timespec_from_nanos(nanos_t nanos);

/* How long it is until the deadline; zero if that has passed. */
struct timespec time_left(timeout_t timeout);

/* Every wait lets a signal in. It then ends with -E_SIGNAL, and the handler runs. */
static inline timeout_t with_signals(timeout_t timeout)
{
    timeout.flags |= WAIT_SIGNALS;
    return timeout;
}

/* The result of a wait that simply goes on after a handler, as those of <pthread.h> do. */
#define DESPITE_SIGNALS(wait)                                                                      \
    ({                                                                                             \
        int wait_result;                                                                           \
        while ((wait_result = (wait)) == -E_SIGNAL)                                                \
            continue;                                                                              \
        wait_result;                                                                               \
    })

/* Which handlers make a call fail with EINTR. After the others it starts again. */
enum interrupters { NO_HANDLER, ANY_HANDLER, HANDLER_WITHOUT_RESTART };

/* The set of those that the thread has run since it last cleared this. */
extern __thread volatile int handlers_run;

/* The answer of a call that may block, and so is a cancellation point. `attempt` answers -EINTR if
 * a signal ended its wait, and -ECANCELED if a request to cancel did. */
#define BLOCKING(interrupters, attempt)                                                            \
    ({                                                                                             \
        int attempt_answer;                                                                        \
        cancel_if_asked();                                                                         \
        do {                                                                                       \
            handlers_run = 0;                                                                      \
            attempt_answer = (attempt);                                                            \
        } while (must_try_again(attempt_answer, interrupters));                                    \
        attempt_answer;                                                                            \
    })

bool must_try_again(int answer, enum interrupters interrupters);

/* with_signals; and a request to cancel ends the wait too. */
timeout_t interruptible(timeout_t timeout);

/* The same, but first acts on a request that has come already. */
timeout_t cancelable(timeout_t timeout);

/* pthread_testcancel, but no scheduling point unless there is a request. */
void cancel_if_asked(void);

extern __thread int cancel_state, cancel_type;

/* The value of `call`, in which no request to cancel is acted on. */
#define UNCANCELABLE(call)                                                                         \
    ({                                                                                             \
        int former_state = cancel_state;                                                           \
        cancel_state = PTHREAD_CANCEL_DISABLE;                                                     \
        int call_value = (call);                                                                   \
        cancel_state = former_state;                                                               \
        call_value;                                                                                \
    })

/* thread_create, for a thread that takes no signals and never keeps its process from ending. `body`
 * must end with sys_thread_exit. */
int start_library_thread(int (*body)(void *), void *arg, const char *name);

/* posix_error, for a call on a thread. */
int thread_error(int result);

/* Priorities. */

/* Returns the kernel's schedule for a policy and its parameters, or a negated error number. */
int schedule_for(int policy, const struct sched_param *parameters);

/* The caller is about to lock a mutex with this ceiling, or has unlocked one. The first returns an
 * error number. */
int ceiling_enter(int ceiling);
void ceiling_leave(int ceiling);

/* Signals. */

/* Whether any thread of the process has asked to be canceled at any moment. */
extern bool cancel_needs_signal;

/* Has the library itself handle a signal that programs cannot use. No call fails because of it. */
enum { SIGNAL_CANCEL = 32 };
void signal_reserve(int number, void (*handler)(int));

/* From the `pid` of kill and waitpid to the kernel's. */
int process_selector(pid_t pid);

/* Runs the program's handler for SIGABRT, if it has one. */
void signal_abort(void);

/* A forked child has none of its parent's timers. */
void timers_forget(void);
