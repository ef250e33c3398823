#include <pthread.h>
#include "stock.h"
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int left = SHELF;
int take(void) {
#ifndef MISTAKE
    pthread_mutex_lock(&lock);
#endif
    int got = left > 0 ? left-- : 0;
#ifndef MISTAKE
    pthread_mutex_unlock(&lock);
#endif
    return got;
}
