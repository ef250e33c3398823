#include <stdio.h>
#include <stdlib.h>
#include "helpers.h"

sem_t s;
volatile uint counter;

void *child(void *arg) {
    long long int id = (long long int) arg;
    Sem_down(&s);
    counter += id;
    Sem_up(&s);
    return (void *) (id + 1);
}

int main(int argc, char *argv[]) {
    pthread_t p[3];
    double t = Now();
    Sem_make(&s, 1);
    for (long long int i = 0; i < 3; i++)
        Start(&p[i], child, (void *) i);
    for (int i = 0; i < 3; i++) {
        void *r;
        Finish(p[i], &r);
        printf("returned %d\n", (int) r);
    }
    printf("%u %d\n", counter, Now() >= t);
}
