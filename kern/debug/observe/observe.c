#include <backtrace.h>
#include <cpu.h>
#include <observe.h>

void observe(enum event event, sync_object_t *object, struct thread *thread)
{
    (void)thread;
    if (event == EVENT_ACQUIRE || event == EVENT_DOWN) {
        object->taker = current->pid;
        object->taken_at = backtrace_site(current);
    } else if (event == EVENT_RELEASE || event == EVENT_UP) {
        object->taker = 0;
    }
}
