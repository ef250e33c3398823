/* Small programs for the explorer. The first argument names one, and a second makes it wrong. */
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/wait.h>
#include <unistd.h>

static int wrong;
static pthread_t thread;
static sem_t global;
static volatile sig_atomic_t arrived;

static void *shared(size_t size)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

static void part(int child)
{
    if (child == 0)
        exit(0);
    wait(NULL);
}

static void counter(void)
{
    int *count = shared(sizeof *count);
    sem_t *lock = sem_open("/lock", O_CREAT, 0600, 1 + wrong);
    int child = fork();

    sem_wait(lock);
    ++*count;
    sem_post(lock);
    part(child);
    assert(*count == 2);
}

static void private_semaphore(void)
{
    sem_t *sem = wrong ? &global : shared(sizeof *sem);

    sem_init(sem, 1, 0);
    int child = fork();

    child == 0 ? sem_post(sem) : sem_wait(sem);
    part(child);
}

static void unshared_mutex(void)
{
    pthread_mutex_t *mutex = shared(sizeof *mutex);
    pthread_mutexattr_t kind;

    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setpshared(&kind, !wrong);
    pthread_mutex_init(mutex, &kind);
    int child = fork();

    pthread_mutex_lock(mutex);
    pthread_mutex_unlock(mutex);
    part(child);
}

static void open_end(void)
{
    int ends[2];
    char byte;

    pipe(ends);
    int child = fork();

    if (child == 0)
        write(ends[1], "x", 1);
    if (!wrong)
        close(ends[1]);
    while (child != 0 && read(ends[0], &byte, 1) > 0)
        continue;
    part(child);
}

static void crossed_sets(void)
{
    int set = semget(IPC_PRIVATE, 2, 0600);

    semctl(set, 0, SETALL, (unsigned short[]){1, 1});
    int child = fork();
    struct sembuf both[] = {{!child, -1, SEM_UNDO}, {!!child, -1, SEM_UNDO}};

    semop(set, both, wrong ? 1 : 2);
    if (wrong)
        semop(set, both + 1, 1);
    if (child != 0)
        semop(set, (struct sembuf[]){{0, 1, SEM_UNDO}, {1, 1, SEM_UNDO}}, 2);
    part(child);
}

static void own_message(void)
{
    int queue = msgget(IPC_PRIVATE, 0600), child = fork();
    long letter[2] = {1, 0};

    if (child == 0) {
        msgrcv(queue, letter, sizeof(long), 1, 0);
        msgsnd(queue, (long[]){2, 42}, sizeof(long), 0);
    } else {
        msgsnd(queue, letter, sizeof(long), 0);
        msgrcv(queue, letter, sizeof(long), wrong ? 0 : 2, 0);
        assert(letter[1] == 42);
    }
    part(child);
}

static void file_counter(void)
{
    int file = open("count", O_RDWR | O_CREAT, 0600), child = fork();
    char count = 0;

    if (!wrong)
        lockf(file, F_LOCK, 0);
    pread(file, &count, 1, 0);
    count++;
    pwrite(file, &count, 1, 0);
    lockf(file, F_ULOCK, 0);
    part(child);
    assert(pread(file, &count, 1, 0) == 1 && count == 2);
}

static void note(int number)
{
    arrived = number;
}

static void lost_signal(void)
{
    sigset_t one, none;

    sigemptyset(&none);
    sigemptyset(&one);
    sigaddset(&one, SIGUSR1);
    signal(SIGUSR1, note);
    sigprocmask(SIG_BLOCK, wrong ? &none : &one, NULL);
    int child = fork();

    if (child == 0)
        kill(getppid(), SIGUSR1);
    while (child != 0 && !arrived)
        wrong ? pause() : sigsuspend(&none);
    part(child);
}

static void late_handler(void)
{
    int status;

    if (!wrong)
        signal(SIGUSR1, _exit);
    int child = fork();

    if (child == 0) {
        signal(SIGUSR1, _exit);
        pause();
    }
    kill(child, SIGUSR1);
    assert(wait(&status) == child && WIFEXITED(status));
}

static void *post(void *unused)
{
    if (!wrong)
        sem_post(&global);
    return NULL;
}

static void watchdog(void)
{
    alarm(5);
    pthread_create(&thread, NULL, post, NULL);
    sem_wait(&global);
    pthread_join(thread, NULL);
}

static void *use(void *memory)
{
    sem_post(&global);
    return (void *)*(long *)memory;
}

static void early_unmap(void)
{
    long *memory = shared(sizeof *memory);

    pthread_create(&thread, NULL, use, memory);
    wrong ? sem_wait(&global) : pthread_join(thread, NULL);
    munmap(memory, sizeof *memory);
    if (wrong)
        pthread_join(thread, NULL);
}

static void *log_line(void *log)
{
    if (!wrong)
        flockfile(log);
    fputs("a", log);
    fputs("b", log);
    if (!wrong)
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
    if (wrong)
        fputs("late", file);
    return NULL;
}

static void two_files(void)
{
    pthread_create(&thread, NULL, write_file, "one");
    write_file("other");
    pthread_join(thread, NULL);
}

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void *touch(void *unused)
{
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void lock_it(void)
{
    pthread_mutex_lock(&mutex);
}

static void unlock_it(void)
{
    pthread_mutex_unlock(&mutex);
}

static void fork_while_locked(void)
{
    if (!wrong)
        pthread_atfork(lock_it, unlock_it, unlock_it);
    pthread_create(&thread, NULL, touch, NULL);
    int child = fork();

    touch(NULL);
    part(child);
    pthread_join(thread, NULL);
}

static void *report(void *unused)
{
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(wrong ? free : (void (*)(void *))unlock_it, NULL);
    puts("working");
    pthread_cleanup_pop(0);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void canceled_printer(void)
{
    pthread_create(&thread, NULL, report, NULL);
    pthread_cancel(thread);
    pthread_join(thread, NULL);
    touch(NULL);
}

static void *close_under_lock(void *unused)
{
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(wrong ? free : (void (*)(void *))unlock_it, NULL);
    close(99);
    pthread_cleanup_pop(0);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void canceled_closer(void)
{
    pthread_create(&thread, NULL, close_under_lock, NULL);
    pthread_cancel(thread);
    pthread_join(thread, NULL);
    touch(NULL);
}

static void *wait_for_the_file(void *unused)
{
    int file = open("locked", O_RDWR);

    sem_post(&global);
    wrong ? flock(file, LOCK_EX) : pause();
    return NULL;
}

static void canceled_in_flock(void)
{
    flock(open("locked", O_RDWR | O_CREAT, 0600), LOCK_EX);
    sem_init(&global, 0, 0);
    pthread_create(&thread, NULL, wait_for_the_file, NULL);
    sem_wait(&global);
    pthread_cancel(thread);
    pthread_join(thread, NULL);
}

static pthread_rwlock_t rwlock;

static void *look(void *unused)
{
    pthread_rwlock_rdlock(&rwlock);
    if (!wrong)
        pthread_rwlock_unlock(&rwlock);
    return NULL;
}

static void *change(void *unused)
{
    pthread_rwlock_wrlock(&rwlock);
    pthread_rwlock_unlock(&rwlock);
    return NULL;
}

static void dead_reader(void)
{
    pthread_create(&thread, NULL, look, NULL);
    change(NULL);
    pthread_join(thread, NULL);
}

static void nested_reader(void)
{
    pthread_rwlockattr_t kind;

    pthread_rwlockattr_init(&kind);
    pthread_rwlockattr_setkind_np(&kind, wrong ? PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP : 0);
    pthread_rwlock_init(&rwlock, &kind);
    pthread_create(&thread, NULL, change, NULL);
    for (int i = 0; i < 4; i++)
        i < 2 ? pthread_rwlock_rdlock(&rwlock) : pthread_rwlock_unlock(&rwlock);
    pthread_join(thread, NULL);
}

static void *check_priority(void *unused)
{
    struct sched_param mine;

    assert(sched_getscheduler(0) == SCHED_FIFO);
    assert(pthread_mutex_lock(&mutex) == 0);
    assert(sched_getparam(0, &mine) == 0 && mine.sched_priority == 6);
    pthread_mutex_unlock(&mutex);
    assert(sched_getparam(0, &mine) == 0 && mine.sched_priority == 3);
    return NULL;
}

static void ceiling(void)
{
    pthread_mutexattr_t kind;
    pthread_attr_t urgent;

    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setprotocol(&kind, PTHREAD_PRIO_PROTECT);
    pthread_mutexattr_setprioceiling(&kind, wrong ? 2 : 6);
    pthread_mutex_init(&mutex, &kind);
    pthread_attr_init(&urgent);
    pthread_attr_setinheritsched(&urgent, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&urgent, SCHED_FIFO);
    pthread_attr_setschedparam(&urgent, &(struct sched_param){3});
    pthread_create(&thread, &urgent, check_priority, NULL);
    touch(NULL);
    pthread_join(thread, NULL);
}

#define CASE(name) (strcmp(argv[1], #name) == 0 && (name(), 1))

int main(int argc, char **argv)
{
    wrong = argc > 2;
    return !(CASE(counter) || CASE(private_semaphore) || CASE(unshared_mutex) || CASE(open_end) ||
             CASE(crossed_sets) || CASE(own_message) || CASE(file_counter) || CASE(lost_signal) ||
             CASE(late_handler) || CASE(watchdog) || CASE(early_unmap) || CASE(shared_stream) ||
             CASE(fork_while_locked) || CASE(canceled_printer) || CASE(canceled_closer) ||
             CASE(canceled_in_flock) || CASE(dead_reader) || CASE(nested_reader) ||
             CASE(two_files) || CASE(ceiling));
}
