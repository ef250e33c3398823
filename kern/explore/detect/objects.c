/* Synchronization objects are memory too. A call on one counts as a read of it, so it races with
 * whatever initializes, destroys or frees it. A user program's struct only stands for an object in
 * the kernel, so a copy would seem to work, and an initialization to be harmless. */
#include <backtrace.h>
#include <calls.h>
#include <condition.h>
#include <detect.h>
#include <handle.h>
#include <object.h>
#include <process.h>
#include <report.h>
#include <stdio.h>
#include <syscall.h>
#include <trap_frame.h>
#include <wait.h>

enum { IS_A_TYPE = 1 };

#define SHARE_A_POINTER ". A copy is another object: share a pointer to the one"

static uintptr_t lowest_type = UINTPTR_MAX, highest_type;

bool objects_is_type(const uint32_t *word)
{
    if (*word < lowest_type || *word > highest_type)
        return false;
    const uintptr_t *cell = shadow_cell_if_any(PLANE_OBJECTS, physical((uintptr_t)word));

    return cell && *cell == IS_A_TYPE;
}

void objects_check_use(struct actor *actor, uintptr_t address)
{
    const struct port_context *context = actor->port ? &actor->port->context : NULL;
    uint32_t kind = ACCESS_READ | ACCESS_OBJECT | ACCESS_LIBRARY;

    if (!context)
        return;
    actor->is_posix |= address == context->posix_objects[0] || address == context->posix_objects[1];
    if (!context->caller)
        return;
    if (is_on_a_stack(address) && address - actor->stack >= actor->stack_size)
        stacks_foreign_access(actor, kind, address, sizeof(int), context->caller);
    if (races_are_checked())
        races_check(actor, kind, address, sizeof(int), context->caller);
}

/* On Linux a thread still uses a condition or a barrier after it has been woken, on its way out.
 * To destroy the object waits for that, and to free or initialize it does not. */
void objects_note_call(struct actor *actor, const sync_object_t *object, uintptr_t address)
{
    uint32_t call = current->frame->eax;
    bool waits = call == CALL_barrier_wait ||
                 (call == CALL_condition_wait && object->type == &condition_type);

    if (call == CALL_sys_destroy)
        races_forget_lingerers(physical(address));
    else if (waits && actor->is_posix && actor->port->context.caller)
        races_linger(actor, physical(address), actor->port->context.caller);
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

void objects_report_copy(const sync_object_t *object, uintptr_t copy)
{
    report("uses a copy of", object, ", namely ", copy);
}

void objects_check_kernel_use(const sync_object_t *object)
{
    if (!object || !run.job->program || rule_holds(RULE_FORMAT_1))
        return;
    const uintptr_t *cell = shadow_cell_if_any(PLANE_ACCESSES, physical((uintptr_t)object));

    if (cell && (*cell & CELL_FREED))
        blocks_report_use(*cell, ACCESS_OBJECT, backtrace_blame(current));
    if (object->self && object->self != object) {
        report_begin(FAILURE_MISUSE);
        cprintf("misuse: %s uses ", current->name);
        report_variable(current->process, (uintptr_t)object, object->type->size);
        report_site(current->process, backtrace_blame(current));
        cprintf(", which is a copy of a %s" SHARE_A_POINTER "\n", object->type->name);
        report_end_and_halt();
    }
}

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

void explore_object_made(const sync_object_t *object, const struct sync_type *type)
{
    if (!run.job)
        return;
    if (run.job->program && acting() && !rule_holds(RULE_FORMAT_1) &&
        is_in_use(object, (uintptr_t)object))
        report("initializes", object, ", which is in use", 0);
    lowest_type = (uintptr_t)type < lowest_type ? (uintptr_t)type : lowest_type;
    highest_type = (uintptr_t)type > highest_type ? (uintptr_t)type : highest_type;
    *shadow_cell(PLANE_OBJECTS, place_of(&object->type)) = IS_A_TYPE;
}

void explore_object_published(const void *user_struct, int handle)
{
    if (!acting() || rule_holds(RULE_FORMAT_1))
        return;
    uintptr_t *cell = shadow_cell(PLANE_OBJECTS, place_of(user_struct));
    sync_object_t *old = *cell ? handle_get(handles_for((uintptr_t)user_struct), (int)*cell) : NULL;

    if (old && old->user_address == (uintptr_t)user_struct && is_in_use(old, old->user_address))
        report("initializes", old, ", which is in use", 0);
    if (old)
        sync_put(old);
    if (acting()->port && !acting()->port->context.library_locks) /* or it is made on first use */
        explore_user_access((uintptr_t)user_struct, sizeof handle, true);
    *cell = handle;
}
