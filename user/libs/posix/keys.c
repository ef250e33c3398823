/* Each thread's own value for a key. */
#include <limits.h>
#include <posix/posix.h>
#include <runtime.h>
#include <stdlib.h>

/* A value belongs to the generation of its key in which it was set, so a key that is deleted and
 * made again has none. The generation is odd while the key exists. */
struct key {
    unsigned generation;
    void (*destructor)(void *);
};

struct value {
    unsigned generation;
    void *pointer;
};

static struct key keys[PTHREAD_KEYS_MAX]; /* changed only under library_lock */
static __thread struct value *values;     /* one for each key, once any has been set */

static bool exists(pthread_key_t key)
{
    return key < PTHREAD_KEYS_MAX && PEEK(keys[key].generation) % 2 == 1;
}

int pthread_key_create(pthread_key_t *created, void (*destructor)(void *))
{
    pthread_key_t key = 0;

    word_lock(&library_lock);
    while (exists(key))
        key++;
    if (key < PTHREAD_KEYS_MAX) {
        keys[key] = (struct key){keys[key].generation + 1, destructor};
        *created = key;
    }
    word_unlock(&library_lock);
    return key < PTHREAD_KEYS_MAX ? 0 : EAGAIN;
}

int pthread_key_delete(pthread_key_t key)
{
    word_lock(&library_lock);
    bool existed = exists(key);

    if (existed)
        keys[key].generation++;
    word_unlock(&library_lock);
    return existed ? 0 : EINVAL;
}

void *pthread_getspecific(pthread_key_t key)
{
    bool set = values && exists(key) && values[key].generation == PEEK(keys[key].generation);

    return set ? values[key].pointer : NULL;
}

/* Returns whether any destructor ran: one may have set a value again. */
static bool run_destructors(void)
{
    bool any = false;

    for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
        void (*destructor)(void *) = PEEK(keys[key].destructor);
        void *pointer = pthread_getspecific(key);

        if (pointer && destructor) {
            values[key].pointer = NULL;
            destructor(pointer);
            any = true;
        }
    }
    return any;
}

static void destroy_values(void)
{
    for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS && run_destructors(); round++)
        continue;
    free(values);
    values = NULL;
}

int pthread_setspecific(pthread_key_t key, const void *pointer)
{
    if (!exists(key))
        return EINVAL;
    if (!values)
        values = calloc(PTHREAD_KEYS_MAX, sizeof *values);
    if (!values)
        return ENOMEM;
    at_thread_end = destroy_values;
    values[key] = (struct value){PEEK(keys[key].generation), (void *)pointer};
    return 0;
}
