/* Turns a user's arguments into ones that a kernel function can trust, calls it, and hands back
 * what it produced. One routine does this for every row of the table. */
#include <calls.h>
#include <kmalloc.h>
#include <object.h>
#include <process.h>
#include <string.h>
#include <syscall.h>
#include <user_memory.h>

struct parameter {
    enum passing passing;
    size_t size;
    const struct sync_type *type;
};

struct call {
    int (*function)(const union call_argument *arguments);
    struct parameter parameters[CALL_ARGUMENTS_MAX + 1]; /* ending with PASS_NOTHING */
};

#define LOAD(index, kind) (KIND_TYPE kind) arguments[index].KIND_MEMBER kind
#define CALL_AS(stub, function, ...)                                                               \
    static int call_##stub(const union call_argument *arguments)                                   \
    {                                                                                              \
        (void)arguments;                                                                           \
        return function(EACH_ARGUMENT(LOAD, , ##__VA_ARGS__));                                     \
    }
#include <calls.def>
#undef CALL_AS

#define PARAMETER_OF(type, member, passing, size, object)                                          \
    {                                                                                              \
        passing, size, object                                                                      \
    }
#define PARAMETER(index, kind)       PARAMETER_OF kind
#define CALL_AS(stub, function, ...) {call_##stub, {EACH_ARGUMENT(PARAMETER, {0}, ##__VA_ARGS__)}},
static const struct call calls[CALL_COUNT] = {
#include <calls.def>
};

/* For the explorer. The calls that are not named here have DEED_OTHER. */
static const uint8_t deeds[CALL_COUNT] = {
    [CALL_mutex_lock_timed] = DEED_TAKES,
    [CALL_down_timed] = DEED_TAKES,
    [CALL_mutex_unlock] = DEED_UNLOCKS,
    [CALL_condition_wait] = DEED_WAITS,
    [CALL_condition_signal] = DEED_SIGNALS,
    [CALL_barrier_wait] = DEED_MEETS,
    [CALL_sem_value] = DEED_LOOKS,
    [CALL_thread_join_timed] = DEED_GATHERS,
    [CALL_sys_wait_status] = DEED_GATHERS,
    [CALL_sys_write] = DEED_PRINTS,
    [CALL_sys_destroy] = DEED_DESTROYS,
    [CALL_thread_clear_interrupt] = DEED_ASKS_IF_CANCELED,
    [CALL_sys_peek_interrupt] = DEED_ASKS_IF_CANCELED,
    [CALL_thread_self] = DEED_NAMES_ITSELF,
};

/* What the kernel keeps for an argument during the call. */
struct kept {
    uintptr_t address;     /* as the user gave it */
    sync_object_t *object; /* to which we have a reference, or which we have allocated */
    int handle;            /* by which we found it: the user may change its struct meanwhile */
    union {
        int64_t aligned;
        char bytes[NAME_SIZE];
    };
};

/* Programs often ignore error codes, so the explorer makes this one a failure. */
static int bad_handle(void)
{
    if (exploring())
        sync_rule_broken(NULL, "used an object that was never initialized, or is destroyed");
    return -E_BAD_HANDLE;
}

struct handle_table *handles_for(uintptr_t address)
{
    struct process *process = current->process;

    return unlikely(is_shared((void *)address)) && process->job->shared ? &process->job->handles
                                                                        : &process->handles;
}

/* Finds the object, or the piece of one, that the user's struct at kept->address stands for. */
ALWAYS_INLINE int find_object(const struct sync_type *type, struct kept *kept, void **found)
{
    const volatile sync_object_t *theirs = (void *)kept->address;

    if (kept->address % sizeof(int) != 0 || user_readable(kept->address, 2 * sizeof(int)) != 0)
        return -E_FAULT;
    explore_object((void *)kept->address);
    int part = theirs->part;
    kept->handle = theirs->handle;
    sync_object_t *object = kept->object = handle_get(handles_for(kept->address), kept->handle);
    if (object && part != 0)
        object = object->type->part ? object->type->part(object, part) : NULL;
    if (!object || (type && object->type != type)) {
        if (kept->object)
            sync_put(kept->object);
        return bad_handle();
    }
    explore_object_found(object, (void *)kept->address);
    *found = object;
    return 0;
}

static int allocate_object(const struct sync_type *type, struct kept *kept, void **made)
{
    if (kept->address % sizeof(int) != 0)
        return -E_FAULT;
    int result = user_writable(kept->address, USER_OBJECT_SIZE); /* it may need a page itself */
    if (result != 0)
        return result;
    *made = kept->object = kzalloc(type->size);
    return kept->object ? 0 : -E_NO_MEM;
}

static int prepare(const struct parameter *parameter, union call_argument *argument,
                   struct kept *kept)
{
    kept->address = argument->word;
    switch (parameter->passing) {
    case PASS_TIMEOUT:
        argument->timeout.flags &= WAIT_USERS_FLAGS;
        return 0;
    case PASS_NAME:
        argument->text = kept->bytes;
        return user_string(kept->address, kept->bytes, NAME_SIZE) < 0 ? -E_FAULT : 0;
    case PASS_OUT: /* the function gets a variable even if the user does not want it */
        argument->pointer = memset(kept->bytes, 0, parameter->size);
        return kept->address ? user_writable(kept->address, parameter->size) : 0;
    case PASS_OBJECT:
        return find_object(parameter->type, kept, &argument->pointer);
    case PASS_NEW:
        return allocate_object(parameter->type, kept, &argument->pointer);
    default:
        return 0;
    }
}

/* Two processes that find the same zero-filled object in shared memory have no lock under which to
 * initialize it. So there the first handle stands, for as long as it is open. */
static void store_handle(sync_object_t *theirs, int handle)
{
    struct handle_table *table = handles_for((uintptr_t)theirs);
    int seen = theirs->handle;

    do {
        sync_object_t *first = is_shared(theirs) ? handle_get(table, seen) : NULL;

        if (first) {
            sync_put(first);
            handle_close(table, handle);
            return;
        }
    } while (!__atomic_compare_exchange_n(&theirs->handle, &seen, handle, false, __ATOMIC_RELEASE,
                                          __ATOMIC_RELAXED));
}

/* Gives the user a handle for an object that the call has initialized. */
static int publish(struct kept *kept, int result)
{
    kept->object->user_address = kept->address;
    kept->object->references = 1;
    int handle = handle_open(handles_for(kept->address), kept->object);
    if (handle > 0) {
        sync_object_t *theirs = (void *)kept->address;

        explore_object_published((void *)kept->address, handle);
        theirs->part = 0;
        theirs->local_memory = NULL;
        store_handle(theirs, handle); /* last: another thread that sees it may use it at once */
    }
    sync_put(kept->object);
    return handle > 0 ? result : handle;
}

static int finish(const struct parameter *parameter, struct kept *kept, int result)
{
    if (parameter->passing == PASS_OBJECT)
        sync_put(kept->object);
    else if (parameter->passing == PASS_OUT && kept->address && result >= 0)
        user_copy_out(kept->address, kept->bytes, parameter->size);
    else if (parameter->passing == PASS_NEW && result >= 0)
        return publish(kept, result);
    else if (parameter->passing == PASS_NEW)
        kfree(kept->object);
    return result;
}

int system_call(unsigned number, uintptr_t address)
{
    union call_argument arguments[CALL_ARGUMENTS_MAX];
    struct kept kept[CALL_ARGUMENTS_MAX];
    int ready = 0, result = 0;

    if (number >= CALL_COUNT)
        return -E_INVAL;
    if (address % sizeof(int) != 0 || user_readable(address, sizeof arguments) != 0)
        return -E_FAULT;
    explore_system_call(deeds[number]);
    const struct parameter *parameters = calls[number].parameters;
    for (; parameters[ready].passing != PASS_NOTHING; ready++) {
        arguments[ready] = ((const union call_argument *)address)[ready];
        if ((result = prepare(&parameters[ready], &arguments[ready], &kept[ready])) != 0)
            break;
    }
    if (result == 0)
        result = calls[number].function(arguments);
    while (ready-- > 0)
        result = finish(&parameters[ready], &kept[ready], result);
    explore_call_returns(result);
    return result;
}

int sys_destroy(uintptr_t address)
{
    struct kept kept = {.address = address};
    void *found = NULL;
    int result = find_object(NULL, &kept, &found);

    if (result != 0)
        return result;
    /* While another process has a handle, the waiters and the holder may be its threads. */
    if (found != kept.object || kept.object->handles == 1 || sync_is_mine(found))
        result = sync_check_unused(found);
    if (result == 0)
        result = handle_close(handles_for(address), kept.handle);
    sync_put(kept.object);
    return result;
}

int sys_misuse(uintptr_t address, uintptr_t deed)
{
    struct kept kept = {.address = address};
    void *found = NULL;
    char text[128];
    int result = user_string(deed, text, sizeof text);

    if (result < 0)
        return result;
    if (address == 0) {
        if (exploring())
            sync_rule_broken(NULL, text);
        return 0;
    }
    result = find_object(NULL, &kept, &found);
    if (result == 0) {
        sync_misuse(found, 0, text);
        sync_put(kept.object);
    }
    return result;
}
