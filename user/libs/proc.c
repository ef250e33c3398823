/* <proc.h> and <sync.h> for user programs. */
#include <memory.h>
#include <mutex.h>
#include <posix/posix.h>
#include <proc.h>
#include <runtime.h>
#include <string.h>
#include <sync.h>
#include <system_calls.h>

/* One record for each thread that has been looked up. Guarded by library_lock; records are only
 * ever added, at the front. */
static struct proc_struct *found;

static mutex_t interrupts_off; /* reports call it by this name */
static __thread int levels;    /* of local_intr_save */

int kernel_thread(int (*body)(void *), void *arg, uint32_t flags UNUSED)
{
    threads_outlive_main = true;
    return thread_create(body, arg);
}

struct proc_struct *find_proc(int pid)
{
    struct thread_info info;

    if (pid <= 0 || sys_thread_info(pid - 1, (uintptr_t)&info) < 0 || info.id != pid ||
        info.pid != sys_getpid())
        return NULL;

    struct proc_struct *spare = memory_alloc(sizeof *spare), *proc;

    assert(spare != NULL);
    word_lock(&library_lock);
    for (proc = found; proc && proc->pid != pid;)
        proc = proc->next_found;
    if (!proc) {
        *spare = (struct proc_struct){.pid = pid, .next_found = found};
        proc = found = spare;
        spare = NULL;
    }
    strcpy(proc->name, info.name);
    word_unlock(&library_lock);
    memory_free(spare);
    return proc;
}

char *set_proc_name(struct proc_struct *proc, const char *name)
{
    thread_set_name(proc->pid, name);
    strlcpy(proc->name, name, sizeof proc->name);
    return proc->name;
}

static int create(void *mutex)
{
    return mutex_init(mutex, MUTEX_PLAIN);
}

/* Does nothing unless the caller is between a save and its restore. */
static void hold_interrupts(bool hold)
{
    if (levels == 0)
        return;

    mutex_t *mutex = object_ready(&interrupts_off, create);

    if ((hold ? mutex_lock(mutex) : mutex_unlock(mutex)) == -E_OWNER_DEAD)
        panic("a thread ended between local_intr_save and local_intr_restore");
}

bool interrupts_lock(void)
{
    if (levels++ == 0)
        hold_interrupts(true);
    return levels == 1;
}

void interrupts_unlock(void)
{
    if (levels == 0)
        panic("local_intr_restore without local_intr_save");
    if (levels == 1)
        hold_interrupts(false);
    levels--;
}

void schedule(void)
{
    hold_interrupts(false);
    thread_yield();
    hold_interrupts(true);
}

int do_sleep(unsigned ticks)
{
    hold_interrupts(false);

    int result = thread_sleep(timeout_in(ticks * TIME_TICK));

    hold_interrupts(true);
    return result;
}
