/* Boot: sets up each layer in turn, starts the other CPUs, and hands over to the plan. */
#include <acpi.h>
#include <apic.h>
#include <assert.h>
#include <boot_info.h>
#include <console.h>
#include <console_input.h>
#include <hpet.h>
#include <layout.h>
#include <page.h>
#include <paging.h>
#include <plan.h>
#include <process.h>
#include <sched.h>
#include <segments.h>
#include <string.h>
#include <trap.h>

extern const char ap_start[], ap_start_end[];

/* Each CPU's boot code goes on as its idle thread. */
static struct thread idle_threads[CPUS_MAX];
static LASTING uint32_t idle_stacks[CPUS_MAX - 1][2048];

uint32_t *starting_cpu_stack; /* for entry.S */

static void begin_cpu(int index)
{
    segments_init(&all_cpus[index]);
    idle_threads[index].process = &kernel_process;
    sched_init_cpu(&idle_threads[index]);
    trap_init();
}

NORETURN void other_cpu_main(void)
{
    begin_cpu(cpu_count);
    paging_enable();
    this_cpu()->apic_id = apic_init_cpu();
    __atomic_add_fetch(&cpu_count, 1, __ATOMIC_RELEASE);
    sched_idle();
}

static void start_cpu(int apic_id)
{
    int index = cpu_count;
    nanos_t deadline = hpet_now() + 30 * SECOND;

    starting_cpu_stack = idle_stacks[index - 1] + ARRAY_SIZE(idle_stacks[0]);
    memcpy((void *)AP_START_PAGE, ap_start, ap_start_end - ap_start);
    apic_start_cpu(apic_id, AP_START_PAGE);
    while (__atomic_load_n(&cpu_count, __ATOMIC_ACQUIRE) == index) {
        if (hpet_now() > deadline)
            syncore_panic("CPU %d did not start", index);
        __asm__ volatile("pause");
    }
}

NORETURN IN_REGISTERS void kernel_main(const struct multiboot_info *info)
{
    begin_cpu(0);
    console_init();
    boot_info_init(info);
    acpi_init();
    page_init(boot.free_start, boot.free_end);
    paging_init();
    hpet_init();
    apic_init();
    this_cpu()->apic_id = apic_init_cpu();
    sched_init();
    apic_reset_other_cpus();
    for (int i = 0; i < machine.processors; i++)
        if (machine.apic_ids[i] != this_cpu()->apic_id)
            start_cpu(machine.apic_ids[i]);
    console_input_init();
    process_start_init(plan_run);
    sched_idle();
}
