#include <apic.h>
#include <assert.h>
#include <process.h>
#include <run_queue.h>
#include <segments.h>
#include <space.h>
#include <stdio.h>
#include <timer.h>
#include <trap.h>
#include <x86.h>

spinlock_t sched_lock;
unsigned sched_switches, sched_preemptions;

list_link_t run_queues[PRIORITY_MAX + 1];
uint32_t run_queues_occupied;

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
    idle->process = &kernel_process;
    idle->state = THREAD_RUNNING;
    idle->priority = cpu->priority = PRIORITY_IDLE;
    cpu->thread = cpu->idle = idle;
    cpu->slice_end = cpu->alarm = TIME_NEVER;
}

static int highest_runnable(void)
{
    int priority;

    return find_runnable(&priority) ? priority : PRIORITY_IDLE;
}

void sched_find_cpu(int priority)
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

void sched_load_space(struct cpu *cpu, struct thread *thread)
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
    sched_load_space(this_cpu(), current);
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
    if (rival > self->priority || (rival == self->priority && slice_over)) {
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
        dequeue(thread, thread->priority);
    thread->priority = priority;
    if (queued)
        sched_make_runnable(thread);
    for (struct cpu *cpu = all_cpus; cpu < all_cpus + cpu_count; cpu++) {
        if (cpu->thread != thread)
            continue;
        cpu->priority = priority;
        sched_find_cpu(highest_runnable()); /* it may have fallen below a thread that is waiting */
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
