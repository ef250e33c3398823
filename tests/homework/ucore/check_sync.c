/* In the style of ucore's lab 7: no main, old-fashioned C, and a monitor that is entered and left
 * by hand. Two cars cross a narrow bridge, which first a semaphore guards and then a monitor.
 * MISTAKE: a car that leaves the monitor forgets the signallers waiting on `next`. */
#include <assert.h>
#include <monitor.h>
#include <proc.h>
#include <sem.h>
#include <stdio.h>
#include <sync.h>

#define N          2
#define SLEEP_TIME 10

semaphore_t mutex, s[N];
monitor_t mt, *mtp = &mt;
struct proc_struct *car_proc[N];
int busy, crossings;

void cross(how) char *how;
{
    bool intr_flag;

    do_sleep(SLEEP_TIME);
    local_intr_save(intr_flag);
    crossings++;
    local_intr_restore(intr_flag);
    cprintf("%s crossed by %s\n", current->name, how);
}

void go_out()
{
#ifndef MISTAKE
    if (mtp->next_count > 0)
        up(&(mtp->next));
    else
#endif
        up(&(mtp->mutex));
}

int car(void *arg)
{
    int i = (int)arg;

    down(&s[i]);
    assert(current == car_proc[i]);

    down(&mutex);
    cross("semaphore");
    up(&mutex);
    schedule();

    down(&(mtp->mutex));
    if (busy)
        cond_wait(&mtp->cv[0]);
    assert(!busy);
    busy = 1;
    go_out();

    cross("monitor");

    down(&(mtp->mutex));
    busy = 0;
    cond_signal(&mtp->cv[0]);
    go_out();
    return 0;
}

void check_sync(void)
{
    int i;

    sem_init(&mutex, 1);
    monitor_init(&mt, 1);
    for (i = 0; i < N; i++) {
        int pid;

        sem_init(&s[i], 0);
        pid = kernel_thread(car, (void *)i, 0);
        if (pid <= 0)
            panic("cannot start car %d\n", i);
        car_proc[i] = find_proc(pid);
        set_proc_name(car_proc[i], i == 0 ? "red" : "blue");
        up(&s[i]);
    }
}
