/* Who holds what, and who waits for what. */
#include <backtrace.h>
#include <object.h>
#include <process.h>
#include <report.h>
#include <stdio.h>
#include <string.h>
#include <wait.h>

enum { THREADS_SHOWN_MAX = 40, TAKEN_SHOWN_MAX = 8 };

void describe_wait(const struct waiter *waiter, char *text, size_t size)
{
    const wait_queue_t *queue = waiter->queue;

    if (queue->object)
        sync_describe(queue->object, text, size);
    else if (queue->subject)
        snprintf(text, size, "%s %s", queue->purpose, queue->subject->name);
    else
        snprintf(text, size, "%s", queue->purpose);
}

void report_wait(const struct waiter *waiter)
{
    char text[4 * NAME_SIZE];

    if (waiter->queue->object) {
        sync_print(waiter->queue->object, waiter->thread->process);
    } else {
        describe_wait(waiter, text, sizeof text);
        cprintf("%s", text);
    }
}

static void each_live_thread(const struct job *job, void (*visit)(struct thread *, void *),
                             void *context)
{
    list_for_each (process, &processes, struct process, link) {
        list_for_each (thread, &process->threads, struct thread, process_link) {
            if (process->job == job && thread->state != THREAD_ENDED)
                visit(thread, context);
        }
    }
}

static void print_hold(const struct thread *thread, const sync_object_t *object)
{
    cprintf("holds ");
    sync_print(object, thread->process);
    report_site(thread->process, object->taken_at);
    cprintf(", ");
}

struct taker {
    const struct thread *thread;
    int count;
    const sync_object_t *told[TAKEN_SHOWN_MAX];
};

/* A semaphore has no holder. But if others wait for one that this thread took last and has not
 * given back, the thread is most likely using it as a lock. */
static void print_if_taken(struct thread *other, void *context)
{
    struct taker *taker = context;
    const sync_object_t *object = other->waiter ? other->waiter->queue->object : NULL;

    if (!object || object->whole || object->holder || object->taker != taker->thread->pid ||
        other == taker->thread || taker->count == TAKEN_SHOWN_MAX)
        return;
    for (int i = 0; i < taker->count; i++)
        if (taker->told[i] == object)
            return;
    print_hold(taker->thread, taker->told[taker->count++] = object);
}

struct listing {
    const struct job *job;
    int threads, shown, name_width;
};

static void measure(struct thread *thread, void *context)
{
    struct listing *listing = context;
    int width = (int)strlen(thread->name);

    listing->threads++;
    listing->name_width = width > listing->name_width ? width : listing->name_width;
}

static void print_thread(struct thread *thread, void *context)
{
    struct listing *listing = context;
    bool is_still = thread->state != THREAD_RUNNING || thread == current;

    if (listing->shown == THREADS_SHOWN_MAX)
        return;
    listing->shown++;
    cprintf("  %-*s  ", listing->name_width, thread->name);
    for (const sync_object_t *held = thread->held; held && is_still; held = held->next_held)
        print_hold(thread, held);
    each_live_thread(listing->job, print_if_taken, &(struct taker){.thread = thread});
    if (thread->waiter) {
        cprintf("waits for ");
        report_wait(thread->waiter);
    } else if (!explore_report_running(thread)) {
        cprintf("is running");
    }
    report_site(thread->process, backtrace_blame(thread));
    cprintf("\n");
}

void report_threads(const struct job *job)
{
    struct listing listing = {.job = job};

    each_live_thread(job, measure, &listing);
    each_live_thread(job, print_thread, &listing);
    if (listing.threads > listing.shown)
        cprintf("  and %d more\n", listing.threads - listing.shown);
}

void report_deadlock(const struct job *job)
{
    struct listing listing = {.job = job};

    each_live_thread(job, measure, &listing);
    cprintf("deadlock: %d thread%s can never run again\n", listing.threads,
            listing.threads == 1 ? "" : "s");
    report_threads(job);
}
