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

/* The floating-point registers. Saving them also resets them. */
struct fpu_state {
    char bytes[108];
};

static inline void fpu_save(struct fpu_state *state)
{
    __asm__ volatile("fnsave %0" : "=m"(*state));
}

static inline void fpu_restore(const struct fpu_state *state)
{
    __asm__ volatile("frstor %0" : : "m"(*state));
}

/* The same with the registers of SSE, which only user programs use. */
struct sse_state {
    char bytes[512 + 15]; /* the instructions want a multiple of 16, and a stack is less aligned */
};

static inline void sse_save(struct sse_state *state)
{
    __asm__ volatile("fxsave (%1); fninit" : "=m"(*state) : "r"(ROUND_UP((uintptr_t)state, 16)));
}

/* Not inlined, or the debugger would show every waiting thread as being here. */
__attribute__((noinline, unused)) static void sse_restore(const struct sse_state *state)
{
    __asm__ volatile("fxrstor (%1)" : : "m"(*state), "r"(ROUND_UP((uintptr_t)state, 16)));
}

/* Clears all those registers, rounds to nearest, and masks every exception. */
static inline void sse_reset(void)
{
    enum { FPU_CONTROL = 0, SSE_CONTROL = 6 };
    static const _Alignas(16) uint32_t fresh[128] = {[FPU_CONTROL] = 0x37f, [SSE_CONTROL] = 0x1f80};

    __asm__ volatile("fxrstor %0" : : "m"(fresh));
}
