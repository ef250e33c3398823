#include <proc.h>
#include <process.h>
#include <sched.h>

struct proc_struct *find_proc(int pid)
{
    core_lock(&sched_lock);
    struct thread *thread = thread_find(pid);
    core_unlock(&sched_lock);
    return thread;
}

char *set_proc_name(struct proc_struct *proc, const char *name)
{
    thread_set_name(proc->pid, name);
    return proc->name;
}
