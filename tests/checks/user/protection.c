/* Whatever a user program makes the processor do, the worst that happens is its own end. */
#include "../../../kern/mm/layout.h"
#include "child.h"

#include <calls.h>
#include <check.h>

enum { KERNEL_TEXT = 0x100000, TRAP_FLAG = 0x100, NESTED_TASK = 0x4000 };

#define ASSERT_FAULTS(...)                                                                         \
    do {                                                                                           \
        int pid = fork();                                                                          \
        if (pid == 0) {                                                                            \
            __VA_ARGS__;                                                                           \
            exit(0);                                                                               \
        }                                                                                          \
        assert(child_status(pid) == -E_FAULT);                                                     \
    } while (0)

static union call_argument no_arguments[CALL_ARGUMENTS_MAX];

CHECK(only_its_own_memory_is_open_to_a_program, "cpus=1")
{
    static const uintptr_t closed[] = {
        0,           KERNEL_TEXT,     MEMORY_MAX - 4, KERNEL_STACKS + KERNEL_STACK_SLOT - 4,
        USER_STACKS, USER_MAIN_STACK, USER_END,       USER_STACKS - 4,
        DEVICES,     0xdeadbeef,      0xeeeeeeee /* in stacks that no thread has had */};

    for (size_t i = 0; i < ARRAY_SIZE(closed); i++) {
        ASSERT_FAULTS((void)*(volatile int *)closed[i]);
        ASSERT_FAULTS(*(volatile int *)closed[i] = 0);
    }
    ASSERT_FAULTS(*(volatile int *)USER_START = 0); /* its code */
    ASSERT_FAULTS(((void (*)(void))KERNEL_TEXT)());
    ASSERT_FAULTS(thread_join(sys_thread_create(KERNEL_TEXT, 0), NULL));
}

CHECK(privileged_instructions_and_gates_fault, "cpus=1")
{
    ASSERT_FAULTS(__asm__ volatile("cli"));
    ASSERT_FAULTS(__asm__ volatile("hlt"));
    ASSERT_FAULTS(__asm__ volatile("outb %al, $0xf4")); /* would power off */
    ASSERT_FAULTS(__asm__ volatile("movl %eax, %cr3"));
    ASSERT_FAULTS(__asm__ volatile("sysenter"));
    ASSERT_FAULTS(__asm__ volatile("syscall"));
    ASSERT_FAULTS(__asm__ volatile("int $8"));
    ASSERT_FAULTS(__asm__ volatile("int $35")); /* would run a function as a handler */
    ASSERT_FAULTS(__asm__ volatile("int $255"));
    ASSERT_FAULTS(__asm__ volatile("lcall $0x40, $0"));
    ASSERT_FAULTS(__asm__ volatile("movl %0, %%fs" : : "r"(0x28)));
}

static void set_flags(unsigned flags)
{
    __asm__ volatile("pushfl; orl %0, (%%esp); popfl" : : "r"(flags) : "cc");
}

CHECK(odd_flags_harm_only_the_program, "cpus=1")
{
    ASSERT_FAULTS(set_flags(TRAP_FLAG));
    ASSERT_FAULTS(set_flags(NESTED_TASK); thread_yield(); __asm__ volatile("iret"));
    /* Loading %ss puts the trap off until the next instruction, which enters the kernel. */
    ASSERT_FAULTS(__asm__ volatile("pushl %%ss; pushfl; orl %0, (%%esp); popfl; popl %%ss; int %1"
                                   :
                                   : "i"(TRAP_FLAG), "i"(SYSCALL_VECTOR), "a"(CALL_thread_yield),
                                     "d"(no_arguments)));
}

CHECK(a_call_works_with_null_segments_no_stack_and_the_direction_flag, "")
{
    static struct thread_info info;
    union call_argument arguments[CALL_ARGUMENTS_MAX] = {{.word = getpid() - 1},
                                                         {.pointer = &info}};
    int result = CALL_sys_thread_info, loops = 600000;

    __asm__ volatile("pushl %%ds; pushl %%es; pushl %%gs; movl %%esp, %%esi;"
                     "movl %3, %%ds; movl %3, %%es; movl %3, %%gs; movl %3, %%esp; std;"
                     "int %2;"
                     "1: loop 1b;" /* long enough to be interrupted like this too */
                     "cld; movl %%esi, %%esp; popl %%gs; popl %%es; popl %%ds"
                     : "+a"(result), "+c"(loops)
                     : "i"(SYSCALL_VECTOR), "b"(0), "d"(arguments)
                     : "esi", "memory");
    assert(result == 0 && info.id == getpid() && strcmp(info.name, "main") == 0);
}

static void leave_an_fpu_error_pending(void)
{
    __asm__ volatile("fldcw %0; fldz; fld1; fdiv %%st(1), %%st" : : "m"((uint16_t){0x340}));
    sleep(1);
}

CHECK(an_fpu_error_waits_for_the_thread_that_made_it, "cpus=1")
{
    volatile double third = 1.0 / 3;
    int pid = child_start(leave_an_fpu_error_pending);

    thread_settle();
    assert(third * 3 > 0.99 && child_status(pid) == 0);
    ASSERT_FAULTS(leave_an_fpu_error_pending(); __asm__ volatile("fwait"));
}

CHECK(a_breakpoint_instruction_is_named, "cpus=1 fails=fault says=breakpoint")
{
    __asm__ volatile("int3");
}

CHECK(a_null_pointer_is_named, "cpus=1 fails=fault says=wrote_null_pointer")
{
    __asm__ volatile("movl $1, 0");
}

static int recurse(int depth)
{
    volatile char frame[4000];

    frame[0] = 0;
    return depth < 0 ? 0 : recurse(depth + 1) + frame[0];
}

CHECK(the_first_threads_stack_has_a_guard_too, "cpus=1 fails=fault says=stack_overflow")
{
    recurse(0);
}

static int wait_for_ever(void *never)
{
    return down(never);
}

static int recurse_from_zero(void *unused __attribute__((unused)))
{
    return recurse(0);
}

CHECK(the_small_stacks_of_later_threads_have_guards, "cpus=1 fails=fault says=448_KB_of_stack")
{
    static semaphore_t never;

    sem_init(&never, 0);
    for (int i = 0; i <= LARGE_STACKS; i++)
        thread_create(wait_for_ever, &never);
    thread_join(thread_create(recurse_from_zero, NULL), NULL);
}
