/* The main thread is the ferry. It calls the cars on and off, and waits for each to answer. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

static sem_t may_board, may_leave, answered;
static sem_t pen; /* guards `lines`, and keeps them in order */
static int lines;

static void note(const char *format, long car)
{
    sem_wait(&pen);
    printf("%d: ", ++lines);
    printf(format, car);
    sem_post(&pen);
}

static void *drive(void *car)
{
    sem_wait(&may_board);
    note("car %ld boards\n", (long)car);
    sem_post(&answered);
    sem_wait(&may_leave);
    note("car %ld leaves\n", (long)car);
    sem_post(&answered);
    return NULL;
}

static void call(sem_t *permits, int count)
{
    for (int i = 0; i < count; i++)
        sem_post(permits);
    for (int i = 0; i < count; i++)
        sem_wait(&answered);
}

int main(int argc, char **argv)
{
    int cars = argc == 3 ? atoi(argv[1]) : 0, room = argc == 3 ? atoi(argv[2]) : 0;
    pthread_t thread;

    if (cars < 1 || room < 1)
        return 1;
    sem_init(&may_board, 0, 0);
    sem_init(&may_leave, 0, 0);
    sem_init(&answered, 0, 0);
    sem_init(&pen, 0, 1);
    for (long car = 1; car <= cars; car++)
        pthread_create(&thread, NULL, drive, (void *)car);
    for (; cars > 0; cars -= room) {
        call(&may_board, cars < room ? cars : room);
        note("ferry crosses\n", 0);
        call(&may_leave, cars < room ? cars : room);
    }
    return 0;
}
