#include <apic.h>
#include <hpet.h>
#include <sched.h>
#include <timer.h>

/* Guarded by sched_lock. */
static struct heap deadlines;
static uint32_t slice_random;

nanos_t clock_now(void)
{
    return exploring() ? explore_clock(TIME_FOR_KERNEL) : hpet_now();
}

nanos_t time_now(void)
{
    return exploring() ? explore_clock(TIME_FOR_PROGRAM) : hpet_now();
}

nanos_t time_after(nanos_t duration)
{
    nanos_t time, now = exploring() ? explore_clock(TIME_FOR_DEADLINE) : hpet_now();

    return __builtin_add_overflow(now, duration, &time) ? TIME_NEVER : time;
}

bool timer_has_passed(nanos_t deadline)
{
    return deadline <= 0 || deadline <= clock_now();
}

nanos_t timer_next_deadline(void)
{
    return deadlines.root ? deadlines.root->key : TIME_NEVER;
}

static void set_alarm(struct cpu *cpu, nanos_t now)
{
    nanos_t deadline = exploring() ? TIME_NEVER : timer_next_deadline();

    cpu->alarm = deadline < cpu->slice_end ? deadline : cpu->slice_end;
    apic_set_alarm(cpu->alarm == TIME_NEVER ? TIME_NEVER : cpu->alarm - now);
}

void timer_start(struct waiter *waiter)
{
    struct cpu *cpu = this_cpu();

    heap_insert(&deadlines, &waiter->timer, waiter->timeout.deadline);
    if (waiter->timeout.deadline < cpu->alarm && !exploring())
        set_alarm(cpu, hpet_now());
}

void timer_cancel(struct waiter *waiter)
{
    heap_remove(&deadlines, &waiter->timer);
}

void timer_expire(nanos_t now)
{
    while (timer_next_deadline() <= now)
        wait_claim(container_of(deadlines.root, struct waiter, timer), -E_TIMEOUT);
}

/* Short slices are as likely as long ones, power of two for power of two. */
static nanos_t slice_length(void)
{
    if (slice_random == 0)
        return TIME_SLICE;
    slice_random ^= slice_random << 13;
    slice_random ^= slice_random >> 17;
    slice_random ^= slice_random << 5;
    return 5 * MICROSECOND + ((slice_random >> 8) % (uint32_t)TIME_SLICE >> slice_random % 8);
}

void timer_set_slicing(bool slicing)
{
    struct cpu *cpu = this_cpu();
    nanos_t now = hpet_now();

    cpu->slice_end = slicing ? now + slice_length() : TIME_NEVER;
    set_alarm(cpu, now);
}

void timer_vary_slices(uint32_t seed)
{
    core_lock(&sched_lock);
    slice_random = seed * 2654435761U;
    timer_set_slicing(true);
    core_unlock(&sched_lock);
}

bool timer_interrupt(void)
{
    struct cpu *cpu = this_cpu();

    core_lock(&sched_lock);
    nanos_t now = hpet_now();
    bool slice_over = now >= cpu->slice_end;
    if (!exploring())
        timer_expire(now);
    if (slice_over)
        cpu->slice_end = now + slice_length();
    set_alarm(cpu, now);
    core_unlock(&sched_lock);
    return slice_over;
}
