/* Copies of synchronization objects, and objects that are initialized while they are in use. A
 * user program's struct only stands for an object in the kernel, so both would seem to work. */
#include <backtrace.h>
#include <handle.h>
#include <object.h>
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <stdio.h>
#include <syscall.h>
#include <wait.h>

#define SHARE_A_POINTER ". A copy is another object: share a pointer to the one"

static bool is_on(void)
{
    return !rule_holds(RULE_NO_LIFETIMES);
}

/* There the struct is the object. */
static bool is_in_kernel(void)
{
    return run.job->program && is_on();
}

static NORETURN void report(const char *before, const sync_object_t *object, const char *after,
                            uintptr_t copy)
{
    report_begin(FAILURE_MISUSE);
    cprintf("misuse: %s %s ", current->name, before);
    sync_print(object, current->process);
    cprintf("%s", after);
    if (copy) {
        report_variable(current->process, copy, USER_OBJECT_SIZE);
        cprintf(SHARE_A_POINTER);
    }
    cprintf("\n");
    report_backtrace();
    report_end_and_halt();
}

static void check_user_copy(const struct act *act)
{
    if (call_is_posix(act->actor) && act->object->user_address != act->address)
        report("uses a copy of", act->object, ", namely ", act->address);
}
ON(ACT_FINDS, check_user_copy);

static void check_kernel_copy(const struct act *act)
{
    const sync_object_t *object = act->object;

    if (object && object->self && object->self != object) {
        report_begin(FAILURE_MISUSE);
        cprintf("misuse: %s uses ", current->name);
        report_variable(current->process, (uintptr_t)object, object->type->size);
        report_site(current->process, backtrace_blame(current));
        cprintf(", which is a copy of a %s" SHARE_A_POINTER "\n", object->type->name);
        report_end_and_halt();
    }
}
ON(ACT_EVENT, check_kernel_copy, .is_wanted = is_in_kernel);
ON(ACT_ASKS, check_kernel_copy, .is_wanted = is_in_kernel);

/* This asks the threads, since `object` may be any memory. A lock that its own function left locked
 * is only a leftover, when that is called again. */
static bool is_in_use(const sync_object_t *object, uintptr_t address)
{
    for_each_actor (actor) {
        const struct thread *thread = actor->thread;
        const sync_object_t *awaited =
            thread && thread->waiter ? thread->waiter->queue->object : NULL;

        if (awaited && (awaited == object || awaited->whole == object))
            return true;
        for (const sync_object_t *held = thread ? thread->held : NULL; held; held = held->next_held)
            if (held == object)
                return thread != current || !is_on_a_stack(address);
    }
    return false;
}

static void check_kernel_renewal(const struct act *act)
{
    if (is_in_use(act->object, (uintptr_t)act->object))
        report("initializes", act->object, ", which is in use", 0);
}
ON(ACT_MAKES, check_kernel_renewal, .is_wanted = is_in_kernel);

static void check_user_renewal(const struct act *act)
{
    uintptr_t *cell = shadow_cell(PLANE_OBJECTS, place_of((void *)act->address));
    sync_object_t *old = *cell ? handle_get(handles_for(act->address), (int)*cell) : NULL;

    if (old && old->user_address == act->address && is_in_use(old, old->user_address))
        report("initializes", old, ", which is in use", 0);
    if (old)
        sync_put(old);
    *cell = act->how;
}
ON(ACT_PUBLISHES, check_user_renewal, .is_wanted = is_on);
