/* What sigsetjmp and siglongjmp add to the jumps of jump.S. */
#include <setjmp.h>
#include <signal.h>

struct __jump *__save_mask(sigjmp_buf jump, int with_mask)
{
    jump->__has_mask = with_mask;
    if (with_mask)
        pthread_sigmask(SIG_BLOCK, NULL, &jump->__mask);
    return jump;
}

void siglongjmp(sigjmp_buf jump, int value)
{
    if (jump->__has_mask)
        pthread_sigmask(SIG_SETMASK, &jump->__mask, NULL);
    longjmp(jump, value);
}
