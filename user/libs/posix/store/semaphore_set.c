/* System V's sets of semaphores. A call makes all of its changes or none. If it must wait, it
 * leaves a request, which is carried out for it by whoever makes that possible. So nobody can cut
 * in, and a wait for zero sees even a zero that does not last.
 *
 * The node's data is the values, and then the process that last changed each.
 *     readable    a request has been answered, or the set removed */
#include <posix/store/system_v.h>
#include <stdarg.h>
#include <string.h>
#include <sys/sem.h>

enum { VALUE_MAX = 32767, SEMAPHORES_MAX = 32000, OPERATIONS_MAX = 500, MUST_WAIT = 1 };

struct request {
    struct claim claim;
    int answer;
    const struct sembuf *obstacle; /* the operation that must wait */
    size_t count;
    struct sembuf operations[];
};

union argument {
    int value;
    struct semid_ds *facts;
    unsigned short *values;
};

static int *values_of(const struct node *set)
{
    return (int *)set->data;
}

static size_t count_of(const struct node *set)
{
    return set->size / (2 * sizeof(int));
}

static void note_undo(struct node *set, pid_t pid, int index, int amount)
{
    struct undo *undo = (struct undo *)set->undos;

    while (undo && !(undo->claim.pid == pid && undo->index == index))
        undo = (struct undo *)undo->claim.next;
    if (!undo && (undo = record_new(sizeof *undo))) {
        *undo = (struct undo){{set->undos, pid}, index, 0};
        set->undos = &undo->claim;
    }
    if (undo && (undo->amount += amount) == 0)
        claim_remove(&set->undos, &undo->claim);
}

/* Answers 0 if it has been carried out, or MUST_WAIT. */
static int attempt(struct node *set, struct request *request)
{
    const struct sembuf *first = request->operations, *end = first + request->count, *at;
    int *values = values_of(set), answer = 0;

    for (at = first; at < end; at++) {
        int value = values[at->sem_num] + at->sem_op;

        if (value < 0 || (at->sem_op == 0 && value != 0))
            answer = at->sem_flg & IPC_NOWAIT ? -EAGAIN : MUST_WAIT;
        else if (value > VALUE_MAX)
            answer = -ERANGE;
        if (answer != 0)
            break;
        values[at->sem_num] = value;
    }
    request->obstacle = at;
    set->has_operated |= answer == 0;
    while (at-- > first) {
        if (answer != 0)
            values[at->sem_num] -= at->sem_op;
        else
            values[count_of(set) + at->sem_num] = request->claim.pid;
        if (answer == 0 && (at->sem_flg & SEM_UNDO))
            note_undo(set, request->claim.pid, at->sem_num, -at->sem_op);
    }
    return answer;
}

static bool only_looks(const struct request *request)
{
    for (size_t i = 0; i < request->count; i++)
        if (request->operations[i].sem_op != 0)
            return false;
    return true;
}

/* Answers the first request that can be, of those that change nothing or of all. */
static bool serve_one(struct node *set, bool lookers)
{
    for (struct claim *claim = set->requests; claim; claim = claim->next) {
        struct request *request = (struct request *)claim;

        if (request->answer == MUST_WAIT && (!lookers || only_looks(request)) &&
            (request->answer = attempt(set, request)) != MUST_WAIT)
            return true;
    }
    return false;
}

static void serve(struct node *set)
{
    bool any = false;

    while (serve_one(set, true) || serve_one(set, false))
        any = true;
    if (any)
        store_announce(&set->readable);
}

static int operate(int id, const struct sembuf *operations, size_t count, timeout_t timeout)
{
    INSIDE_STORE;
    struct node *set = ipc_find(NODE_SEMAPHORE_SET, id);

    if (!set || count == 0 || count > OPERATIONS_MAX)
        return set && count > 0 ? -E2BIG : -EINVAL;
    for (size_t i = 0; i < count; i++)
        if (operations[i].sem_num >= count_of(set))
            return -EFBIG;

    HOLDING(set);
    struct request *request = record_new(sizeof *request + count * sizeof *operations);
    int answer = 0;

    if (!request)
        return -ENOMEM;
    claim_append(&set->requests, &request->claim);
    request->count = count;
    memcpy(request->operations, operations, count * sizeof *operations);
    request->answer = attempt(set, request);
    serve(set);
    while (request->answer == MUST_WAIT && answer == 0) {
        answer = store_wait(&set->readable, "\"semop can go on\"", timeout);
        if (set->id == 0)
            answer = -EIDRM;
        else
            serve(set); /* a process may have ended, and its SEM_UNDO changed the values */
    }
    if (request->answer != MUST_WAIT)
        answer = request->answer;
    claim_remove(&set->requests, &request->claim);
    return answer == -ETIMEDOUT ? -EAGAIN : answer;
}

/* This is no cancellation point, on Linux or in POSIX. */
int semtimedop(int id, struct sembuf *operations, size_t count, const struct timespec *duration)
{
    nanos_t nanos = 0;

    if (duration && !nanos_from_timespec(&nanos, duration))
        return posix_status(EINVAL);

    timeout_t timeout = duration ? timeout_in(nanos) : FOREVER;

    return or_errno(UNCANCELABLE(BLOCKING(ANY_HANDLER, operate(id, operations, count, timeout))));
}

int semop(int id, struct sembuf *operations, size_t count)
{
    return semtimedop(id, operations, count, NULL);
}

int semget(key_t key, int count, int flags)
{
    INSIDE_STORE;
    struct node *set;
    size_t each = 2 * sizeof(int);

    if (count < 0 || count > SEMAPHORES_MAX)
        return posix_status(EINVAL);

    int answer = ipc_get(NODE_SEMAPHORE_SET, key, flags, count * each, each, &set);

    return answer < 0 ? or_errno(answer) : set->id;
}

static int count_waiters(const struct node *set, int index, bool for_zero)
{
    int count = 0;

    for (const struct claim *claim = set->requests; claim; claim = claim->next) {
        const struct request *request = (const struct request *)claim;

        count += request->answer == MUST_WAIT && request->obstacle->sem_num == index &&
                 (request->obstacle->sem_op == 0) == for_zero;
    }
    return count;
}

/* Setting a value also cancels what SEM_UNDO would have done to it. */
static int set_value(struct node *set, int index, int value)
{
    if (value < 0 || value > VALUE_MAX)
        return -ERANGE;
    values_of(set)[index] = value;
    values_of(set)[count_of(set) + index] = this_member->pid;
    for (struct claim *claim = set->undos, *next; claim; claim = next) {
        next = claim->next;
        if (((struct undo *)claim)->index == index)
            claim_remove(&set->undos, claim);
    }
    return 0;
}

static int control_one(struct node *set, int index, int command, union argument argument)
{
    if ((size_t)index >= count_of(set))
        return -EINVAL;
    switch (command) {
    case GETVAL:
        return values_of(set)[index];
    case GETPID:
        return values_of(set)[count_of(set) + index];
    case GETNCNT:
    case GETZCNT:
        return count_waiters(set, index, command == GETZCNT);
    case SETVAL:
        return set_value(set, index, argument.value);
    default:
        return -EINVAL;
    }
}

static int control(struct node *set, int index, int command, union argument argument)
{
    int answer = 0;

    switch (command) {
    case GETALL:
        for (size_t i = 0; i < count_of(set); i++)
            argument.values[i] = (unsigned short)values_of(set)[i];
        return 0;
    case SETALL:
        for (size_t i = 0; i < count_of(set) && answer == 0; i++)
            answer = set_value(set, (int)i, argument.values[i]);
        return answer;
    case IPC_STAT:
        *argument.facts = (struct semid_ds){ipc_permissions(set), .sem_nsems = count_of(set),
                                            .sem_otime = set->has_operated};
        return 0;
    case IPC_SET:
        set->mode = argument.facts->sem_perm.mode & 0777;
        return 0;
    default:
        return control_one(set, index, command, argument);
    }
}

int semctl(int id, int index, int command, ...)
{
    INSIDE_STORE;
    struct node *set = ipc_find(NODE_SEMAPHORE_SET, id);
    union argument argument = {0};
    va_list arguments;

    if (!set)
        return posix_status(EINVAL);
    if (command == IPC_RMID) {
        ipc_remove(set);
        return 0;
    }
    va_start(arguments, command);
    if (command == IPC_SET || command == IPC_STAT || command == GETALL || command >= SETVAL)
        argument = va_arg(arguments, union argument);
    va_end(arguments);

    int answer = control(set, index, command, argument);

    serve(set);
    return or_errno(answer);
}
