#include <console.h>
#include <explore_hooks.h>
#include <sched.h>
#include <sharing.h>
#include <wait.h>
#include <window.h>

int sys_share(void)
{
    struct job *job = current->process->job;

    if (current->space->heap_end > GIVEN_FILES)
        return -E_NO_MEM;
    explore_uses(&job->shared, USE_CHANGE);
    core_lock(&sched_lock);
    if (!job->shared && (job->shared = space_create())) {
        job->handles.generation = HANDLE_GENERATIONS / 2; /* unlike any process's */
        if (job->shows_shared)
            mark("shared", "\"directory\":%u", (unsigned)job->shared->directory);
    }
    current->space->shared = job->shared;
    core_unlock(&sched_lock);
    return current->space->shared ? 0 : -E_NO_MEM;
}

int sys_set_window(uintptr_t address, int size, int open)
{
    int result = 0;

    if (!current->space->shared || address < SHARED_WRITABLE || address >= SHARED_END ||
        (size_t)size > SHARED_END - address || (address | size) % PAGE_SIZE != 0)
        return -E_INVAL;
    if (!open && current->process->live_threads > 1)
        explore_disturbs(DISTURBS_ALL, NULL); /* their next use of it is a fault */
    for (int done = 0; done < size && result == 0; done += PAGE_SIZE)
        result = window_set(current->space, address + done, open);
    return result;
}

/* The module's second word has its flags. */
int sys_given(void)
{
    const struct module *given = module_find(GIVEN_MODULE);

    return given && given->size >= 2 * sizeof(int) ? ((const uint8_t *)given->start)[4] : 0;
}

void sharing_note_ending(struct job *job)
{
    if (!job->shared)
        return;
    explore_uses(&job->shared, USE_IN_TURN);
    list_for_each (process, &processes, struct process, link) {
        list_for_each (thread, &process->threads, struct thread, process_link) {
            if (process->job == job)
                thread_alert(thread, WAIT_ENDINGS);
        }
    }
}

int sys_take_endings(void)
{
    core_lock(&sched_lock);
    bool any = current->alerts & WAIT_ENDINGS;
    current->alerts &= ~WAIT_ENDINGS;
    core_unlock(&sched_lock);
    if (any)
        explore_uses(&current->process->job->shared, USE_IN_TURN);
    return any;
}

int sys_process_lives(int pid)
{
    bool lives = false;

    core_lock(&sched_lock);
    list_for_each (process, &processes, struct process, link)
        lives |= process->pid == pid && process->job == current->process->job && !process->ended;
    core_unlock(&sched_lock);
    return lives;
}

/* The explorer switches threads only where the library has left things in order. */
bool sharing_is_busy(void)
{
    const sync_object_t *held = current->held;

    return held && held->user_address == SHARED_LIBRARY && !current->process->job->stopping &&
           !exploring();
}

void sharing_end(struct job *job)
{
    if (!job->shared)
        return;
    handles_close_all(&job->handles);
    space_destroy(job->shared);
    job->shared = NULL;
}
