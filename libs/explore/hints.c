#include <explore_hints.h>
#include <port.h>

void explore_order(const void *token)
{
    explore_request(REQUEST_ORDER, (uintptr_t)token, 0, CALLER, 0);
}

void explore_progress(void)
{
    explore_request(REQUEST_PROGRESS, 0, 0, CALLER, 0);
}

void explore_branch(int on)
{
    explore_request(REQUEST_BRANCH, on, 0, CALLER, 0);
}

void explore_caveat(const char *sentence)
{
    explore_request(REQUEST_CAVEAT, (uintptr_t)sentence, 0, CALLER, 0);
}
