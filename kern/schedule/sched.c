#include <apic.h>
#include <assert.h>
#include <format.h>
#include <observe.h>
#include <sched.h>
#include <segments.h>
#include <space.h>
#include <thread.h>
#include <timer.h>
#include <trap_frame.h>
#include <upcalls.h>
#include <x86.h>

enum { PRIORITY_IDLE = PRIORITY_MIN - 1 };

spinlock_t sched_lock;
unsigned sched_switches, sched_preemptions;

static list_link_t run_queues[PRIORITY_MAX + 1];
static uint32_t run_queues_occupied; /* a bit for each queue that is not empty */

/* switch.S */
IN_REGISTERS void context_switch(uintptr_t **save_stack, uintptr_t *load_stack);

_Static_assert(offsetof(struct cpu, interrupts_off) == 8, "switch.S has this offset");

void sched_init(void)
{
    for (int priority = PRIORITY_MIN; priority <= PRIORITY_MAX; priority++)
        list_init(&run_queues[priority]);
}

void sched_init_cpu(struct thread *idle)
{
    struct cpu *cpu = this_cpu();

    snprintf(idle->name, sizeof idle->name, "idle-%d", cpu->index);
    idle->state = THREAD_RUNNING;
    idle->priority = cpu->priority = PRIORITY_IDLE;
    cpu->thread = cpu->idle = idle;
    cpu->slice_end = cpu->alarm = TIME_NEVER;
}

static int highest_runnable(void)
{
    return run_queues_occupied ? 31 - __builtin_clz(run_queues_occupied) : PRIORITY_IDLE;
}

/* Interrupts the CPU with the least urgent thread, if `priority` beats that. It may be our own,
 * which then switches as soon as it turns interrupts on. */
static void find_cpu(int priority)
{
    struct cpu *least = all_cpus;

    for (struct cpu *cpu = all_cpus + 1; cpu < all_cpus + cpu_count; cpu++)
        if (cpu->priority < least->priority)
            least = cpu;
    if (least->priority < priority && !exploring()) {
        least->priority = priority; /* so that the next thread to wake looks for another CPU */
        apic_send(least->apic_id, VECTOR_RESCHEDULE);
    }
}

void sched_make_runnable(struct thread *thread)
{
    int priority = thread->priority;

    thread->state = THREAD_RUNNABLE;
    list_push_back(&run_queues[priority], &thread->run_link);
    run_queues_occupied |= 1U << priority;
    find_cpu(priority);
}

static void dequeue(struct thread *thread)
{
    list_remove(&thread->run_link);
    if (list_empty(&run_queues[thread->priority]))
        run_queues_occupied &= ~(1U << thread->priority);
}

/* Takes the most urgent runnable thread out of its queue; failing that, gives the idle thread. */
static struct thread *take_next(struct cpu *cpu)
{
    struct thread *next;

    if (exploring())
        next = explore_pick();
    else if (run_queues_occupied)
        next = container_of(run_queues[highest_runnable()].next, struct thread, run_link);
    else
        return cpu->idle;
    dequeue(next);
    return next;
}

/* Gives the CPU the thread's address space. */
static void load_space(struct cpu *cpu, struct thread *thread)
{
    if (thread->space)
        segments_set_thread(cpu, (uintptr_t)thread, thread->thread_pointer);
    if (cpu->space != thread->space) {
        cpu->space = thread->space;
        write_cr3(cpu->space ? cpu->space->directory : kernel_directory);
    }
}

void sched_set_space(struct address_space *space)
{
    current->space = space;
    load_space(this_cpu(), current);
}

void sched_switch(void)
{
    struct cpu *cpu = this_cpu();
    struct thread *previous = cpu->thread, *next = take_next(cpu);

    next->state = THREAD_RUNNING;
    cpu->priority = next->priority;
    if (next != previous) { /* only the explorer may choose the same thread again */
        bool involves_user = cpu->space || next->space;
        struct float_state floats;

        observe(EVENT_SWITCH, NULL, next);
        sched_switches++;
        cpu->thread = next;
        if (involves_user)
            load_space(cpu, next);
        float_save(&floats, involves_user);
        context_switch(&previous->saved_stack, next->saved_stack);
        float_restore(&floats, involves_user);
    }
    explore_resumed();
}

void sched_enter_thread(void)
{
    explore_resumed();
    core_unlock(&sched_lock);
}

void sched_preempt(bool slice_over)
{
    struct cpu *cpu = this_cpu();
    struct thread *self = current;

    if (self == cpu->idle || exploring()) /* the idle loop looks for itself */
        return;
    core_lock(&sched_lock);
    int rival = highest_runnable();
    if (rival > self->priority || (rival == self->priority && slice_over && !self->unsliced)) {
        sched_preemptions++;
        cpu->priority = rival;
        sched_make_runnable(self);
        sched_switch();
    } else {
        cpu->priority = self->priority;
    }
    core_unlock(&sched_lock);
}

void sched_set_priority(struct thread *thread, int priority)
{
    bool queued = thread->state == THREAD_RUNNABLE;

    assert(sched_lock.locked);
    if (queued)
        dequeue(thread);
    thread->priority = priority;
    if (queued)
        sched_make_runnable(thread);
    for (struct cpu *cpu = all_cpus; cpu < all_cpus + cpu_count; cpu++) {
        if (cpu->thread != thread)
            continue;
        cpu->priority = priority;
        find_cpu(highest_runnable()); /* it may have fallen below a thread that is waiting */
    }
}

int thread_yield(void)
{
    if (exploring()) {
        explore_yield();
        return 0;
    }
    core_lock(&sched_lock);
    if (highest_runnable() >= current->priority) {
        sched_make_runnable(current);
        sched_switch();
    }
    core_unlock(&sched_lock);
    return 0;
}

static bool all_cpus_idle(void)
{
    for (struct cpu *cpu = all_cpus; cpu < all_cpus + cpu_count; cpu++)
        if (cpu->thread != cpu->idle)
            return false;
    return true;
}

/* `sti` takes effect one instruction late, so no interrupt can come between it and the halt. */
static void halt_until_interrupt(struct cpu *cpu)
{
    cpu->interrupts_off -= OFF_FOR_INTR_SAVE;
    __asm__ volatile("sti; hlt; cli" : : : "memory");
    cpu->interrupts_off += OFF_FOR_INTR_SAVE;
}

void sched_idle(void)
{
    struct cpu *cpu = this_cpu();

    for (;;) {
        core_lock(&sched_lock);
        if (!run_queues_occupied && all_cpus_idle())
            job_nothing_runs();
        bool has_work = run_queues_occupied;
        timer_set_slicing(has_work);
        if (has_work)
            sched_switch();
        else
            cpu->priority = PRIORITY_IDLE;
        core_unlock(&sched_lock);
        if (!has_work)
            halt_until_interrupt(cpu);
    }
}
