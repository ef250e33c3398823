/* Processes that share memory, pipes, files and System V objects. */
#include "cases.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/sem.h>

static pthread_t thread;
static sem_t global;

static void *shared(size_t size)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

static void counter(void)
{
    int *count = shared(sizeof *count);
    sem_t *lock = sem_open("/lock", O_CREAT, 0600, mended ? 1 : 2);
    int child = fork();

    sem_wait(lock);
    ++*count;
    sem_post(lock);
    part(child);
    assert(*count == 2);
}

static void private_semaphore(void)
{
    sem_t *sem = mended ? shared(sizeof *sem) : &global;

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
    pthread_mutexattr_setpshared(&kind, mended);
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
    if (mended)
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

    semop(set, both, mended ? 2 : 1);
    if (!mended)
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
        msgrcv(queue, letter, sizeof(long), mended ? 2 : 0, 0);
        assert(letter[1] == 42);
    }
    part(child);
}

static void file_counter(void)
{
    int file = open("count", O_RDWR | O_CREAT, 0600), child = fork();
    char count = 0;

    if (mended)
        lockf(file, F_LOCK, 0);
    pread(file, &count, 1, 0);
    count++;
    pwrite(file, &count, 1, 0);
    lockf(file, F_ULOCK, 0);
    part(child);
    assert(pread(file, &count, 1, 0) == 1 && count == 2);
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
    mended ? pthread_join(thread, NULL) : sem_wait(&global);
    munmap(memory, sizeof *memory);
    if (!mended)
        pthread_join(thread, NULL);
}

int main(int argc, char **argv)
{
    CASE(counter);
    CASE(private_semaphore);
    CASE(unshared_mutex);
    CASE(open_end);
    CASE(crossed_sets);
    CASE(own_message);
    CASE(file_counter);
    CASE(early_unmap);
    return 2;
}
