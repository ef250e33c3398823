/* A named semaphore is an ordinary one, in a page that each of its users maps. */
#include <fcntl.h>
#include <posix/store/store.h>
#include <semaphore.h>
#include <stdarg.h>

#define FOLDER "/dev/shm/sem."

static int open_named(const char *name, int flags, unsigned value, sem_t **sem)
{
    INSIDE_STORE;
    char path[OBJECT_PATH_SIZE];
    struct node *node;
    int answer = value > SEM_VALUE_MAX ? -EINVAL : object_path(path, FOLDER, name);

    if (answer < 0 || (answer = node_open(path, flags, NODE_SEMAPHORE, 0666, &node)) < 0)
        return answer;
    if (node->kind != NODE_SEMAPHORE)
        return -EINVAL;

    bool is_new = answer;

    answer = mapping_add(node, 0, sizeof **sem, true, (void **)sem);
    if (is_new && answer == 0)
        answer = sem_init(*sem, true, value) < 0 ? -ENOSPC : sync_set_name(*sem, name);
    if (is_new && answer < 0)
        node_unlink(node);
    return answer;
}

sem_t *sem_open(const char *name, int flags, ...)
{
    va_list arguments;
    unsigned value = 0;
    sem_t *sem = SEM_FAILED;

    va_start(arguments, flags);
    if (flags & O_CREAT) {
        (void)va_arg(arguments, mode_t);
        value = va_arg(arguments, unsigned);
    }
    va_end(arguments);
    return or_errno(open_named(name, flags, value, &sem)) < 0 ? SEM_FAILED : sem;
}

int sem_close(sem_t *sem)
{
    INSIDE_STORE;
    const struct mapping *mapping = mapping_starting_at(sem, NODE_SEMAPHORE);

    return or_errno(mapping ? mapping_remove(mapping->start, mapping->end) : -EINVAL);
}

int sem_unlink(const char *name)
{
    return object_unlink(FOLDER, name);
}
