/* Each thread adds up one row of a matrix.
 * MISTAKE: the threads get the address of the loop's variable, and a sleep gives each time to read
 * it. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ROWS 3

float matrix[ROWS][2] = {{0.5f, 1}, {2, 3}, {4, 5}};

void *sum_row(void *arg)
{
    int row = *(int *)arg;
    double *sum = malloc(sizeof *sum);

    *sum = matrix[row][0] + matrix[row][1];
    return sum;
}

int main(void)
{
    pthread_t threads[ROWS];
    int rows[ROWS];
    double total = 0;

    for (int i = 0; i < ROWS; i++) {
        rows[i] = i;
#ifdef MISTAKE
        pthread_create(&threads[i], NULL, sum_row, &i);
#else
        pthread_create(&threads[i], NULL, sum_row, &rows[i]);
#endif
        usleep(1000);
    }
    for (int i = 0; i < ROWS; i++) {
        void *sum;

        pthread_join(threads[i], &sum);
        total += *(double *)sum;
        free(sum);
    }
    printf("total %.1f\n", total);
    assert(total == 15.5);
    return 0;
}
