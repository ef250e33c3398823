/* The trace: a ring of the latest events, and tables of the threads and objects that they mention.
 *
 * Nothing is ever sent. The host has the machine's memory as a file, and reads the trace from there
 * when the run is over: at once, and also after a panic, a hang or a triple fault. For the same
 * reason a constant string is recorded as its address. tools/syncore_tool/trace/recording.py is the
 * reader; change TRACE_VERSION in both when these structs or `enum event` change. */
#include <assert.h>
#include <backtrace.h>
#include <console.h>
#include <layout.h>
#include <monitor.h>
#include <object.h>
#include <observers.h>
#include <page.h>
#include <plan.h>
#include <process.h>
#include <space.h>
#include <string.h>
#include <timer.h>

enum { TRACE_VERSION = 2, EVENTS_MAX = 1 << 20, TABLE_SIZE = 8192 };

/* Threads are given by id; 0 is any of the kernel's own. Objects are given by serial number. */
struct traced_event {
    nanos_t time;
    uint8_t event, cpu;
    bool in_handler; /* or in the scheduler: at any rate not the actor's own doing */
    int actor, thread, object;
    int value;           /* see add_details */
    const char *purpose; /* of a wait that has no object; or the verb of an access */
    const char *program; /* the user program that `site` is in */
    uintptr_t site;
    uintptr_t address; /* of the memory that is used; `value` is then its physical address */
    size_t size;
};

struct traced_thread {
    int id;
    char name[NAME_SIZE];
};

struct traced_object {
    int serial, whole, part;
    int discipline; /* of a monitor, else -1 */
    const char *type, *program;
    uintptr_t address;
    size_t size;
    char name[NAME_SIZE];
};

/* An entry of a table is written again at each event, as names can change. It is lost only to a
 * number that is a multiple of TABLE_SIZE away. */
struct trace {
    uint32_t count; /* of all the events that there have been */
    struct traced_thread threads[TABLE_SIZE];
    struct traced_object objects[TABLE_SIZE];
    struct traced_event ring[];
};

bool trace_is_on;

static struct trace *trace;
static uint32_t slots;  /* in the ring. The next to be written is not read: it may be half done */
static spinlock_t lock; /* guards the trace, and this: */
static uint32_t count;  /* trace->count, but rewound by the explorer, so the last schedule stays */

void observe_job(const struct job *job)
{
    uint64_t events = plan_number(job, "trace", 0);

    trace_is_on = false;
    if (events == 0)
        return;
    slots = (events < EVENTS_MAX ? events : EVENTS_MAX) + 1;
    trace =
        page_alloc(ROUND_UP(sizeof *trace + slots * sizeof *trace->ring, PAGE_SIZE) / PAGE_SIZE);
    if (!trace)
        syncore_panic("there is no memory for a trace of %u events", slots - 1);
    memset(trace, 0, sizeof *trace);
    count = 0;
    mark("trace", "\"version\":%d,\"address\":%u,\"table_size\":%d,\"slots\":%u", TRACE_VERSION,
         (uintptr_t)trace, TABLE_SIZE, slots);
    trace_is_on = true;
}

uint32_t observe_count(void)
{
    return __atomic_load_n(&trace->count, __ATOMIC_ACQUIRE);
}

void observe_output(void)
{
    static uint32_t marked; /* guarded by the console's lock */

    if (trace_is_on && marked != observe_count())
        mark("printing", "\"events\":%u", marked = observe_count());
}

static const char *program_of(const struct thread *thread)
{
    return thread->space ? thread->space->module->name : NULL;
}

static int note_thread(const struct thread *thread)
{
    if (!thread || thread->process == &kernel_process)
        return 0;
    struct traced_thread *entry = &trace->threads[thread->pid % TABLE_SIZE];

    entry->id = thread->pid;
    memcpy(entry->name, thread->name, NAME_SIZE);
    return thread->pid;
}

void observe_name(const struct thread *thread)
{
    if (!trace_is_on)
        return;
    core_lock(&lock);
    note_thread(thread);
    core_unlock(&lock);
}

/* A monitor's condition stands for its semaphore too. */
static int note_object(sync_object_t *object)
{
    if (!object || !object->type)
        return 0;
    if (object->whole && object->part >= MONITOR_PART_CV)
        object = &((monitor_t *)object->whole)->cv[(object->part - MONITOR_PART_CV) / 2].object;
    int serial = object_serial(object), whole = note_object(object->whole);
    struct traced_object *entry = &trace->objects[serial % TABLE_SIZE];

    if (entry->serial != serial) /* not later: a timer can wake its waiter amid any program */
        entry->program = program_of(current);
    entry->serial = serial;
    entry->whole = whole;
    entry->part = object->part;
    entry->discipline = object->type == &monitor_type ? (int)((monitor_t *)object)->discipline : -1;
    entry->type = object->type->name;
    entry->address = object->user_address ? object->user_address : (uintptr_t)object;
    entry->size = object->type->size;
    memcpy(entry->name, object->name, NAME_SIZE);
    return serial;
}

static void add_details(struct traced_event *entry, sync_object_t *object, struct thread *thread)
{
    if (entry->event == EVENT_BLOCK) {
        entry->value = current->waiter->timeout.rank;
        entry->purpose = current->waiter->queue->purpose;
        entry->thread = note_thread(current->waiter->queue->subject);
    } else if (entry->event == EVENT_WAKE) {
        entry->value = thread->waiter->outcome;
        entry->in_handler |= object && current->state != THREAD_RUNNING; /* a spurious wake-up */
    } else if (entry->event == EVENT_SWITCH) {
        entry->value = current->state == THREAD_RUNNABLE;
    } else if (entry->event == EVENT_DOWN || entry->event == EVENT_UP) {
        entry->value = container_of(object, semaphore_t, object)->value;
    }
}

/* Both need the lock. */
static struct traced_event *begin_entry(enum event event, sync_object_t *object,
                                        const struct thread *actor)
{
    struct traced_event *entry = &trace->ring[count % slots];

    *entry = (struct traced_event){
        /* The explorer's clock moves only for time-outs, so each event is given a microsecond. */
        .time = exploring() ? explore_clock(TIME_FOR_TRACE) + count * MICROSECOND : clock_now(),
        .event = event,
        .cpu = this_cpu()->index,
        .actor = note_thread(actor),
        .object = note_object(object),
        .program = actor ? program_of(actor) : NULL,
    };
    return entry;
}

static void end_entry(void)
{
    __atomic_store_n(&trace->count, ++count, __ATOMIC_RELEASE);
}

void trace_record(enum event event, sync_object_t *object, struct thread *thread)
{
    bool takes = event == EVENT_ACQUIRE || event == EVENT_DOWN;
    uintptr_t site = takes ? object->taken_at : backtrace_blame(current);
    bool in_handler = interrupts_off() >= OFF_FOR_HANDLER;

    core_lock(&lock);
    struct traced_event *entry = begin_entry(event, object, current);
    entry->in_handler = in_handler;
    entry->thread = note_thread(thread);
    entry->site = site;
    add_details(entry, object, thread);
    end_entry();
    core_unlock(&lock);
}

void observe_replay(enum event event, sync_object_t *object, const struct thread *thread,
                    const struct memory_use *use)
{
    if (!trace_is_on)
        return;
    core_lock(&lock);
    struct traced_event *entry = begin_entry(event, object, thread);
    if (use) {
        entry->purpose = use->verb;
        entry->value = (int)use->place;
        entry->address = use->address;
        entry->size = use->size;
        entry->site = use->site;
    }
    end_entry();
    core_unlock(&lock);
}
