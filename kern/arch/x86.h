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
