/* Jumps out of a function. */
#pragma once

#include <sys/sigset.h>

typedef struct __jump {
    void *__registers[6]; /* ebx, esi, edi, ebp, esp, eip */
    int __has_mask;
    sigset_t __mask;
} jmp_buf[1], sigjmp_buf[1];

int setjmp(jmp_buf) __attribute__((__returns_twice__));
void longjmp(jmp_buf, int) __attribute__((__noreturn__));
#define _setjmp  setjmp
#define _longjmp longjmp

/* These also restore the signal mask, if sigsetjmp's second argument is not 0. */
struct __jump *__save_mask(sigjmp_buf, int);
#define sigsetjmp(jump, with_mask) setjmp(__save_mask(jump, with_mask))
void siglongjmp(sigjmp_buf, int) __attribute__((__noreturn__));
