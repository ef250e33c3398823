#include <pthread.h>
#include <stdio.h>
#include <stock.h>
#ifdef SHELF
#error each file has flags of its own
#endif
static void *buyer(void *got) { *(int *)got = take(); return NULL; }
int main(void) {
    pthread_t t[2]; int got[2];
    for (int i = 0; i < 2; i++) pthread_create(&t[i], NULL, buyer, &got[i]);
    for (int i = 0; i < 2; i++) pthread_join(t[i], NULL);
    printf("sold %d\n", got[0] + got[1]);
    return 0;
}
