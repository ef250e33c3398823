#include "portable.h"

#include <stdatomic.h>
#include <sys/time.h>
#include <sys/wait.h>

static sem_t gate, arrived;

static void open_semaphores(void)
{
    assert(sem_init(&gate, 0, 0) == 0 && sem_init(&arrived, 0, 0) == 0);
}

static void *identity(void *arg)
{
    return arg;
}

CHECK(a_hundred_threads_return_their_values, "")
{
    assert(together(100, identity) == 99 * 100 / 2);
    assert(pthread_join(pthread_self(), NULL) == EDEADLK);
}

static void *compare_with_self(void *id)
{
    return (void *)(intptr_t)pthread_equal(pthread_self(), *(pthread_t *)id);
}

CHECK(a_thread_finds_its_id_already_stored, "")
{
    enum { THREADS = 500 }; /* so that the creator is preempted in pthread_create */
    static pthread_t ids[THREADS];

    for (int i = 0; i < THREADS; i++)
        assert(pthread_create(&ids[i], NULL, compare_with_self, &ids[i]) == 0);
    assert(!pthread_equal(pthread_self(), ids[0]));
    for (int i = 0; i < THREADS; i++)
        assert(finish(ids[i]));
}

static void *pass_gate(void *arg)
{
    sem_wait(&gate);
    sem_post(&arrived);
    return arg;
}

CHECK(a_detached_thread_cannot_be_joined, "")
{
    pthread_attr_t attributes;
    pthread_t thread;
    int state;

    open_semaphores();
    pthread_attr_init(&attributes);
    assert(pthread_attr_setdetachstate(&attributes, 77) == EINVAL);
    assert(pthread_attr_setstacksize(&attributes, 1) == EINVAL);
    assert(pthread_attr_setstacksize(&attributes, 8 << 20) == 0);
    assert(pthread_attr_setscope(&attributes, PTHREAD_SCOPE_PROCESS) == ENOTSUP);
    assert(pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED) == 0);
    assert(pthread_attr_getdetachstate(&attributes, &state) == 0 &&
           state == PTHREAD_CREATE_DETACHED);
    assert(pthread_create(&thread, &attributes, pass_gate, NULL) == 0);
    assert(pthread_join(thread, NULL) == EINVAL);
    sem_post(&gate);
    sem_wait(&arrived);
}

static __thread int initialized = 7, zeroed;
static __thread _Alignas(64) char aligned;

static void *use_own_variables(void *number)
{
    assert(initialized == 7 && zeroed == 0 && (uintptr_t)&aligned % 64 == 0);
    errno = initialized = zeroed = (intptr_t)number + 100;
    sched_yield();
    assert(errno == (intptr_t)number + 100 && initialized == errno && zeroed == errno);
    return NULL;
}

CHECK(each_thread_has_its_own_variables_and_errno, "")
{
    initialized = zeroed = 1;
    together(4, use_own_variables);
    together(4, use_own_variables);
    assert(initialized == 1 && zeroed == 1);
}

static char trail[8];
static pthread_key_t key;

static void note(void *letter)
{
    strcat(trail, letter);
}

static void note_and_set_again(void *letter)
{
    note(letter);
    assert(pthread_getspecific(key) == NULL);
    if (*(char *)letter == 'k')
        pthread_setspecific(key, "K");
}

static void *leave_early(void *value)
{
    assert(pthread_getspecific(key) == NULL);
    pthread_setspecific(key, "k");
    pthread_cleanup_push(note, "o");
    pthread_cleanup_push(note, "-");
    pthread_cleanup_pop(0);
    pthread_cleanup_push(note, "i");
    pthread_exit(value);
    pthread_cleanup_pop(0);
    pthread_cleanup_pop(0);
    return NULL;
}

CHECK(exit_runs_cleanups_and_then_destructors, "")
{
    assert(pthread_key_create(&key, note_and_set_again) == 0);
    pthread_setspecific(key, trail);
    assert(elsewhere(leave_early, (void *)-5) == -5);
    assert(strcmp(trail, "iokK") == 0 && pthread_getspecific(key) == trail);
    assert(pthread_key_delete(key) == 0 && pthread_key_create(&key, NULL) == 0);
    assert(pthread_getspecific(key) == NULL);
}

static pthread_mutex_t checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;

static void unlock_checked(void *letter)
{
    assert(pthread_mutex_unlock(&checked) == 0);
    note(letter);
}

static void *wait_on_condition(void *arg)
{
    static pthread_cond_t never = PTHREAD_COND_INITIALIZER;

    pthread_mutex_lock(&checked);
    pthread_cleanup_push(unlock_checked, "c");
    sem_post(&arrived);
    for (;;)
        pthread_cond_wait(&never, &checked);
    pthread_cleanup_pop(0);
    return arg;
}

static void *sleep_long(void *arg)
{
    sleep(1000);
    return arg;
}

static void *put_off_cancellation(void *arg)
{
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    sem_post(&arrived);
    sem_wait(&gate);
    note("d");
    pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    sem_post(&gate);
    sem_wait(&gate); /* need not wait, but is a cancellation point all the same */
    return arg;
}

static void cancel(pthread_t thread)
{
    assert(pthread_cancel(thread) == 0 && finish(thread) == (intptr_t)PTHREAD_CANCELED);
}

CHECK(cancellation_ends_waits_unless_it_is_disabled, "")
{
    open_semaphores();
    cancel(start(sleep_long, NULL));
    cancel(start(pass_gate, NULL));

    pthread_t thread = start(wait_on_condition, NULL);

    sem_wait(&arrived);
    pthread_mutex_lock(&checked); /* so it is in its wait */
    pthread_mutex_unlock(&checked);
    cancel(thread);

    thread = start(put_off_cancellation, NULL);
    sem_wait(&arrived);
    pthread_cancel(thread);
    sem_post(&gate);
    assert(finish(thread) == (intptr_t)PTHREAD_CANCELED && strcmp(trail, "cd") == 0);
}

static _Atomic uint64_t wide = UINT32_MAX - 100;
static _Atomic double real;

static void *add_atomically(void *arg)
{
    for (int i = 0; i < 2000; i++) {
        atomic_fetch_add(&wide, 1);
        real += 0.5;
    }
    return arg;
}

CHECK(wide_and_real_atomics_lose_nothing, "")
{
    together(4, add_atomically);
    assert(wide == UINT32_MAX - 100 + 8000ULL && real == 4000);
}

CHECK(sleeps_last_as_long_as_asked, "")
{
    int64_t before = now_on(CLOCK_MONOTONIC);
    struct timespec deadline;
    struct timeval day;

    assert(usleep(2000) == 0 && nanosleep(&(struct timespec){0, 3000000}, NULL) == 0);
    assert(now_on(CLOCK_MONOTONIC) - before >= 5000000);
    deadline = soon(CLOCK_REALTIME);
    assert(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &deadline, NULL) == 0);
    assert(gettimeofday(&day, NULL) == 0 && time(NULL) > 0);
    assert(day.tv_sec * 1000000LL + day.tv_usec >= nanoseconds(deadline) / 1000);
    assert(nanosleep(&(struct timespec){0, 1000000000}, NULL) == -1 && errno == EINVAL);
    assert(clock_gettime(1234, &deadline) == -1 && errno == EINVAL);
}

static int exit_code;

static void double_the_code(void)
{
    exit_code *= 2;
}

static void exit_with_the_code(void)
{
    _exit(exit_code);
}

static void *outlive(void *main_thread)
{
    pthread_join(*(pthread_t *)main_thread, NULL);
    exit_code = 21;
    return NULL;
}

CHECK(the_last_thread_to_end_runs_the_exit_handlers, "")
{
    static pthread_t self;
    pid_t child = fork();
    int status;

    if (child == 0) {
        atexit(exit_with_the_code);
        atexit(double_the_code);
        self = pthread_self();
        start(outlive, &self);
        pthread_exit(NULL);
    }
    assert(wait(&status) == child && WIFEXITED(status) && WEXITSTATUS(status) == 42);
    assert(wait(NULL) == -1 && errno == ECHILD);
}

CHECK(waitpid_reports_a_killed_child, "")
{
    pid_t child = fork();
    int status;

    if (child == 0)
        pause();
    assert(waitpid(child, &status, WNOHANG) == 0 && kill(child, SIGKILL) == 0);
    assert(waitpid(child, &status, 0) == child && WIFSIGNALED(status) &&
           WTERMSIG(status) == SIGKILL);
}
