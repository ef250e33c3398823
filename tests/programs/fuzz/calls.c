/* Makes up system calls from libs/calls.def, so a new row there is fuzzed with no change here.
 * Most arguments are good ones, or no call would get far. */
#include "fuzz.h"

#include <assert.h>
#include <string.h>

struct row {
    const char *name;
    struct parameter {
        enum passing passing;
        const char *c_type, *object_type;
    } parameters[CALL_ARGUMENTS_MAX + 1];
};

#define PARAMETER_OF(type, member, passing, size, object)                                          \
    {                                                                                              \
        passing, #type, #object                                                                    \
    }
#define PARAMETER(index, kind)       PARAMETER_OF kind
#define CALL_AS(stub, function, ...) {#stub, {EACH_ARGUMENT(PARAMETER, {0}, ##__VA_ARGS__)}},
static const struct row rows[CALL_COUNT] = {
#include <calls.def>
};

/* Every good pointer leads into the arena: the top page of a stack that no thread will get. A guard
 * follows it, so whatever the kernel is told to write, it cannot reach the fuzzer's own state. */
#define ARENA_END (USER_LARGE_STACKS)
#define ARENA     (ARENA_END - PAGE_SIZE)

enum { TYPES_MAX = 24, SLOTS_PER_TYPE = 2, SLOT_SIZE = 16, FAVOURITES = 10 };
enum { SLOTS_SIZE = TYPES_MAX * SLOTS_PER_TYPE * SLOT_SIZE };

static int type_of[CALL_COUNT][CALL_ARGUMENTS_MAX], type_count;
static int monitors, conditions, semaphores;

#define PICK(caller, array) (array)[random_below(caller, ARRAY_SIZE(array))]

int random_below(struct caller *caller, int limit)
{
    caller->random = caller->random * 1664525 + 1013904223;
    return (int)((caller->random >> 8) % limit);
}

static bool one_in(struct caller *caller, int odds)
{
    return random_below(caller, odds) == 0;
}

static int type_number(const char *name)
{
    static const char *names[TYPES_MAX];

    for (int i = 0; i < type_count; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    assert(type_count < TYPES_MAX);
    names[type_count] = name;
    return type_count++;
}

void calls_init(void)
{
    for (int call = 0; call < CALL_COUNT; call++)
        for (int i = 0; rows[call].parameters[i].passing != PASS_NOTHING; i++)
            type_of[call][i] = type_number(rows[call].parameters[i].object_type);
    monitors = type_number("&monitor_type");
    conditions = type_number("&condvar_type");
    semaphores = type_number("&semaphore_type");
}

/* Not even four bytes can be read there. */
static uintptr_t bad_pointer(struct caller *caller)
{
    static const uintptr_t pointers[] = {
        1,           0x100000,     KERNEL_STACKS + KERNEL_STACK_SLOT - 64,
        USER_STACKS, USER_END - 1, USER_START - 1,
        USER_END,    DEVICES,      UINTPTR_MAX - 3,
        ARENA_END,   ARENA_END - 3};

    return PICK(caller, pointers);
}

static uintptr_t any_pointer(struct caller *caller)
{
    const uintptr_t odd[] = {0, USER_START, bad_pointer(caller), ARENA_END - 8,
                             ARENA + random_below(caller, PAGE_SIZE)};

    return one_in(caller, 8) ? PICK(caller, odd)
                             : ARENA + SLOTS_SIZE + 8 * random_below(caller, 64);
}

static int any_int(struct caller *caller)
{
    static const int edges[] = {-1,        -2,        1024,          1025,   PAGE_SIZE,
                                INT32_MAX, INT32_MIN, INT32_MAX - 1, 1 << 30};
    int choice = random_below(caller, 10);
    int value = choice < 5   ? random_below(caller, 6)
                : choice < 7 ? PICK(caller, callers).id
                : choice < 8 ? random_below(caller, 40)
                : choice < 9 ? PICK(caller, edges)
                             : (int)(caller->random | 1 << 28);

    return value == supervisor_pid || value == subject_pid ? -1 : value;
}

static nanos_t any_time(struct caller *caller)
{
    const nanos_t times[] = {0, 0, 1, 2, -1, INT64_MIN, TIME_NEVER, TIME_NEVER - 1};

    return one_in(caller, 4) ? time_after(random_below(caller, 100000)) : PICK(caller, times);
}

static sync_object_t *slot(struct caller *caller, int type)
{
    return (void *)(ARENA +
                    (type * SLOTS_PER_TYPE + random_below(caller, SLOTS_PER_TYPE)) * SLOT_SIZE);
}

/* The slots are shared, so other callers replace and close these objects in mid-call. */
static uintptr_t any_object(struct caller *caller, int type, bool any_type)
{
    if (one_in(caller, 40))
        return any_pointer(caller);
    if (any_type || one_in(caller, 20))
        type = random_below(caller, type_count);
    volatile sync_object_t *object = slot(caller, type);
    if (type == conditions || (type == semaphores && one_in(caller, 8))) {
        object->handle = slot(caller, monitors)->handle;
        object->part = one_in(caller, 4) ? any_int(caller) : MONITOR_PART_CV + (type == semaphores);
    } else if (one_in(caller, 200)) {
        *(one_in(caller, 2) ? &object->handle : &object->part) = any_int(caller);
    }
    return (uintptr_t)object;
}

static union call_argument any_argument(struct caller *caller, int call, int index)
{
    const struct parameter *parameter = &rows[call].parameters[index];
    bool any_type = call == CALL_sys_destroy || strcmp(parameter->c_type, "void *") == 0;

    if (parameter->passing == PASS_OBJECT || parameter->passing == PASS_NEW || any_type)
        return (union call_argument){.word = any_object(caller, type_of[call][index], any_type)};
    if (parameter->passing == PASS_TIMEOUT)
        return (union call_argument){
            .timeout = {any_time(caller), any_int(caller), any_int(caller)}};
    if (parameter->passing != PASS_VALUE || strcmp(parameter->c_type, "uintptr_t") == 0)
        return (union call_argument){.word = any_pointer(caller)};
    if (strcmp(parameter->c_type, "nanos_t") == 0)
        return (union call_argument){.wide = any_time(caller)};
    return (union call_argument){.word = any_int(caller)};
}

/* Called between any two instructions, so it may change no register. */
void fuzz_signal_entry(void);
__asm__(".text\nfuzz_signal_entry: ret");

/* Holds back the calls that would rightly stop the run, flood its output or swamp the rest.
 * Returns whether to make the call. */
static bool tame(struct caller *caller, int call, union call_argument *arguments)
{
    static const char *const argv[] = {"fuzz", "0", "0", NULL};

    switch (call) {
    case CALL_sys_fail:
    case CALL_sys_invariant_broken:
        return false;
    case CALL_sys_exit:
        return caller->forked;
    case CALL_sys_fork:
        return !caller->forked && one_in(caller, 8);
    case CALL_sys_signal_send: /* not to the whole job, nor a stop that nobody will undo */
        return arguments[0].word > 0 &&
               (arguments[1].word < SIGNAL_STOP || arguments[1].word > 22) &&
               (caller->forked || arguments[2].word != SENT_TO_THREAD);
    case CALL_sys_signal_when_orphaned:
        return arguments[0].word < SIGNAL_STOP;
    case CALL_sys_signal_action:
        arguments[2].pointer = fuzz_signal_entry;
        return true;
    case CALL_sys_set_window:
        if (!one_in(caller, 4))
            arguments[0].word = SHARED_END - PAGE_SIZE * random_below(caller, 3);
        return true;
    case CALL_sys_thread_create:
    case CALL_sys_thread_start:
        arguments[0].pointer = caller_main;
        arguments[1].pointer = &PICK(caller, callers);
        arguments[4].word = one_in(caller, 8) ? bad_pointer(caller) : 0;
        return !caller->forked && one_in(caller, 8);
    case CALL_sys_exec:
        arguments[0].word = one_in(caller, 2) ? (uintptr_t)argv[0] : any_pointer(caller);
        arguments[1].word = one_in(caller, 2) ? (uintptr_t)argv : bad_pointer(caller);
        return true;
    case CALL_sys_write:
        arguments[0].word = bad_pointer(caller);
        return arguments[1].word <= 0 || arguments[1].word >= 4;
    default:
        return true;
    }
}

static int raw_call(int number, uintptr_t arguments)
{
    __asm__ volatile("int %1" : "+a"(number) : "i"(SYSCALL_VECTOR), "d"(arguments) : "memory");
    return number;
}

/* Spoils one pointer of the call, if it has any. Says whether it did. */
static bool spoil(struct caller *caller, int call, union call_argument *arguments)
{
    int index = random_below(caller, CALL_ARGUMENTS_MAX);
    enum passing passing = rows[call].parameters[index].passing;

    if (passing != PASS_OBJECT && passing != PASS_NEW && passing != PASS_OUT)
        return false;
    arguments[index].word = bad_pointer(caller);
    return true;
}

/* A call that makes an object is made less often, so that objects live to get into odd states. */
static int choose(struct caller *caller, union call_argument *arguments)
{
    for (;;) {
        int call =
            (first_favourite + random_below(caller, one_in(caller, 3) ? CALL_COUNT : FAVOURITES)) %
            CALL_COUNT;

        if (rows[call].parameters[0].passing == PASS_NEW && !one_in(caller, 8))
            continue;
        for (int i = 0; rows[call].parameters[i].passing != PASS_NOTHING; i++)
            arguments[i] = any_argument(caller, call, i);
        if (tame(caller, call, arguments))
            return call;
    }
}

int call_at_random(struct caller *caller)
{
    union call_argument arguments[CALL_ARGUMENTS_MAX] = {0};
    int call = choose(caller, arguments);
    bool spoilt = one_in(caller, 10) && spoil(caller, call, arguments);

    if (one_in(caller, 100))
        assert(raw_call(call, bad_pointer(caller)) == -E_FAULT &&
               raw_call(CALL_COUNT + call, (uintptr_t)arguments) == -E_INVAL);
    int result = raw_call(call, (uintptr_t)arguments);
    if (result < -E_SIGNAL || (spoilt && result >= 0))
        syncore_panic("%s returned %d", rows[call].name, result);
    if (call == CALL_sys_fork && result == 0)
        caller->forked = true;
    return result;
}
