/* The x86 instructions that C cannot express. */
#pragma once

#include <defs.h>

enum { EFLAGS_ALWAYS = 1 << 1, EFLAGS_INTERRUPTS = 1 << 9 };

ALWAYS_INLINE uint8_t inb(uint16_t port)
{
    uint8_t value;

    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

ALWAYS_INLINE void outb(uint16_t port, uint8_t value)
{
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port));
}

/* The address that caused the last page fault. */
ALWAYS_INLINE uintptr_t read_cr2(void)
{
    uintptr_t address;

    __asm__ volatile("movl %%cr2, %0" : "=r"(address));
    return address;
}

ALWAYS_INLINE void write_cr3(const void *page_directory)
{
    __asm__ volatile("movl %0, %%cr3" : : "r"(page_directory) : "memory");
}

/* The floating-point registers: the x87's, and `with_sse` those that only user programs use. */
struct float_state {
    char bytes[512 + 15]; /* SSE's instructions want a multiple of 16; a stack is less aligned */
};

/* Also resets the x87. */
static inline void float_save(struct float_state *state, bool with_sse)
{
    if (with_sse)
        __asm__ volatile("fxsave (%1); fninit"
                         : "=m"(*state)
                         : "r"(ROUND_UP((uintptr_t)state, 16)));
    else
        __asm__ volatile("fnsave %0" : "=m"(*state));
}

static inline void float_restore(const struct float_state *state, bool with_sse)
{
    if (with_sse)
        __asm__ volatile("fxrstor (%1)" : : "m"(*state), "r"(ROUND_UP((uintptr_t)state, 16)));
    else
        __asm__ volatile("frstor %0" : : "m"(*state));
}

/* Clears all those registers, rounds to nearest, and masks every exception. */
static inline void sse_reset(void)
{
    enum { FPU_CONTROL = 0, SSE_CONTROL = 6 };
    static const _Alignas(16) uint32_t fresh[128] = {[FPU_CONTROL] = 0x37f, [SSE_CONTROL] = 0x1f80};

    __asm__ volatile("fxrstor %0" : : "m"(fresh));
}
