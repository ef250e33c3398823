/* Records a replay's reads and writes, with their values, for the page. The plan's key `accesses`
 * says how many of the latest to keep. They have a ring of their own, so that a busy loop cannot
 * push the events out of the trace's. tools/syncore_tool/trace/accesses.py is the reader.
 *
 * We hear of a plain access after it is made, and of an atomic one before. So what memory holds is
 * read later, at a moment when all have been made and no other thread has yet run. */
#include <assert.h>
#include <backtrace.h>
#include <console.h>
#include <object.h>
#include <page.h>
#include <plan.h>
#include <process.h>
#include <report.h>
#include <runtime.h>
#include <space.h>
#include <string.h>

enum { PLACES_KNOWN = 1024, INTRODUCTIONS_MAX = 300 };

struct recorded_access {
    uint32_t events; /* how many the trace had by then */
    int thread;
    const char *program;
    uintptr_t site, address, place;
    uint32_t size, how;
    uint32_t before;  /* the whole word at the address */
    uint32_t read_at; /* how many accesses there had been when `later` was read, or 0 */
    uint64_t later;
};

static LASTING struct access_record {
    uint32_t count;
    struct {
        uintptr_t place;
        int thread; /* the first to use it */
        bool is_introduced;
    } known[PLACES_KNOWN];
    struct recorded_access ring[];
} * accesses;

static LASTING uint32_t slots, completed, introductions;

static void read_plan(const struct act *act)
{
    slots = plan_number(act->job, "accesses", 0);
    if (slots == 0)
        return;
    accesses = page_alloc(ROUND_UP(sizeof *accesses + slots * sizeof *accesses->ring, PAGE_SIZE) /
                          PAGE_SIZE);
    if (!accesses)
        syncore_panic("there is no memory to record %u accesses", slots);
    memset(accesses, 0, sizeof *accesses);
    completed = introductions = 0;
    mark("accesses", "\"address\":%u,\"ring\":%u,\"slots\":%u", (uintptr_t)accesses,
         (uintptr_t)accesses->ring, slots);
}
ON(ACT_JOB, read_plan);

static bool is_recording(void)
{
    return slots > 0;
}

#define WHILE_RECORDING(kind, function) ON(kind, function, .is_wanted = is_recording)

/* Sends the host what it needs to name the memory, while the pointers to it are still there. */
static void introduce(uintptr_t address, size_t size)
{
    console_lock();
    mark_variable("introduction", current->process, address, size);
    console_unlock();
}

/* That takes long, so it is done once, and for a variable only when a second thread uses it. */
static void meet(uintptr_t address, size_t size, bool is_object)
{
    uintptr_t place = physical(address);
    __auto_type known = &accesses->known[hash32(0, place) % PLACES_KNOWN];

    if (known->place != place)
        *known = (__typeof__(*known)){place, current->pid, false};
    if (!known->is_introduced && (is_object || known->thread != current->pid) &&
        introductions++ < INTRODUCTIONS_MAX) {
        known->is_introduced = true;
        introduce(address, size);
    }
}

static void meet_object(const struct act *act)
{
    const sync_object_t *whole = outermost(act->object);

    if (whole && whole->type && !*whole->name && act->how != EVENT_WAKE)
        meet(whole->user_address ? whole->user_address : (uintptr_t)whole, whole->type->size, true);
}
WHILE_RECORDING(ACT_EVENT, meet_object);

/* A kernel program's log may be read after events that came later than its accesses. So at each
 * event we note which accesses are in the log already. */
static LASTING struct {
    struct {
        uintptr_t address, pc;
        uint32_t events;
    } each[LOG_ENTRIES];
    int count, heard;
    bool is_stale; /* the log has been read since */
} early;

static void note_early(const struct act *act)
{
    int logged = explore_port.next && !current->space ? explore_port.next - explore_port.log : 0;

    (void)act;
    for (int i = early.is_stale ? 0 : early.count; i < logged && i < LOG_ENTRIES; i++) {
        early.each[i].address = explore_port.log[i].address;
        early.each[i].pc = explore_port.log[i].pc;
        early.each[i].events = observe_count();
    }
    early.count = logged < LOG_ENTRIES ? logged : LOG_ENTRIES;
    early.heard = 0;
    early.is_stale = false;
}
WHILE_RECORDING(ACT_EVENT, note_early);

static uint32_t events_before(const struct act *act)
{
    early.is_stale = true;
    for (int i = early.heard; i < early.count; i++) {
        if (early.each[i].address == act->address && early.each[i].pc == act->pc) {
            early.heard = i + 1;
            return early.each[i].events;
        }
    }
    return observe_count();
}

static void record(const struct act *act)
{
    bool is_own = pc_is_in_program(current, act->pc);
    uint32_t events = events_before(act);

    if ((act->how & (ACCESS_OBJECT | ACCESS_QUIET)) || !(is_own || (act->how & ACCESS_ATOMIC)))
        return;
    accesses->ring[accesses->count++ % slots] = (struct recorded_access){
        .events = events,
        .thread = current->pid,
        .program = current->space ? current->space->module->name : NULL,
        .site = act->pc,
        .address = act->address,
        .place = physical(act->address),
        .size = act->size,
        .how = act->how,
        .before = act->value,
    };
    meet(act->address, act->size, false);
}
WHILE_RECORDING(ACT_ACCESS, record);

static void read_values(const struct act *act)
{
    (void)act;
    if (early.is_stale)
        early.count = 0;
    for (; completed < accesses->count; completed++) {
        struct recorded_access *each = &accesses->ring[completed % slots];

        if (each->place && each->size <= sizeof each->later &&
            each->place % PAGE_SIZE + each->size <= PAGE_SIZE) {
            memcpy(&each->later, (const void *)each->place, each->size);
            each->read_at = accesses->count;
        }
    }
}
WHILE_RECORDING(ACT_ATOMIC, read_values);
WHILE_RECORDING(ACT_BUFFERS, read_values);
WHILE_RECORDING(ACT_SYSTEM_CALL, read_values);
WHILE_RECORDING(ACT_PAUSES, read_values);
WHILE_RECORDING(ACT_REPORTS, read_values);

/* The run stops in front of an atomic access that races, so what it would leave is not known. */
static void note_race(const struct act *act)
{
    introduce(act->address, act->size);
    if (act->how & ACCESS_ATOMIC)
        completed = accesses->count;
}
WHILE_RECORDING(ACT_RACE, note_race);
