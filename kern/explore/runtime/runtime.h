/* The machinery that takes a run one step at a time. */
#pragma once

#include <explore.h>
#include <paging.h>

/* memory.c */

/* Physical memory from MEMORY_MAX to here is for run_alloc. */
#define RUN_MEMORY_END (MEMORY_MAX + 0x04000000)

void memory_start(void);

/* Memory that lasts until power-off. `*table` remembers it, and is left alone unless it is NULL. */
void explore_reserve(void *table, size_t size);

/* Zero-filled memory that lasts until the run goes back to before this call. */
void *run_alloc(size_t size);
void *run_alloc_uncleared(size_t size);

/* Where a thread of the running process finds `address` in physical memory; 0 if nowhere. */
uintptr_t physical(uintptr_t address);

/* snapshot.c */

/* Has the machine's present state be the one that every run starts from. Like the next function, it
 * returns false now, and true each time that the machine comes back here. */
bool snapshot_start(const struct job *job);
bool snapshot_take(void);

/* How long the run was at the latest snapshot. */
int snapshot_length(void);

/* Goes back to the latest snapshot from no later than `step`; or, if that is -1, to the first. */
NORETURN void snapshot_resume(int step);

/* Changes to its kernel stack are to be undone with the rest. False if they already are. */
bool snapshot_watch_stack(const struct thread *thread);

/* The pages that a process can write, stacks apart, one a call; 0 after the last. `*cursor` starts
 * at 0. */
uintptr_t snapshot_next_page(const page_entry_t *directory, int *cursor);

/* choice.c */

void choice_start(void);
void choice_end_step(void);

/* The index in `options` of the one with this option_id, or -1. */
int choice_find(int id);

/* What the strategy chose at each step from the base, in the present run. */
struct choice {
    struct option option;
    bool is_natural;
};

extern struct choice *choices;

/* options.c */

/* Fills in `options`, and changes nothing else. */
void options_list(void);

/* Takes fairness into account, and adds what can happen for no reason. */
void options_complete(void);

/* actors.c */

void actors_begin_run(void);
const char *actor_name(const struct actor *actor);

/* Whether it has been killed, or has a signal to handle. */
static inline bool thread_is_called_away(const struct thread *thread)
{
    return thread->killed || thread->signal_due || (thread->alerts & WAIT_SIGNALS);
}

/* Has reports tell apart the threads that have one name. */
void actors_number_namesakes(void);

/* points.c */

/* Ends the step. Returns when the running thread is next chosen. */
void switch_out(void);

bool can_be_preempted(void);

/* The thread is about to do something at `pc`. If others can see it, it may have to wait. */
void arrive(struct actor *actor, bool is_visible, uintptr_t pc, uintptr_t address);

/* The same for a call on a primitive. A user program's system call has only one such point. */
void call_point(struct actor *actor, uintptr_t pc, const void *what);
void call_without_point(struct actor *actor);

/* The thread has worked long enough without a point, and is made to yield as by a time slice. */
void end_slice(struct actor *actor, uintptr_t pc);

/* Counts an access or a system call, for the time slices of RULE_FORMAT_1. */
enum { FORMAT_1_SLICE_EVENTS = 4000 };
void count_event(struct actor *actor);

/* gates.c: what an actor has said of its next step, before it is chosen. */

/* The program could tell if a release came early, so none may from now on. */
void gates_are_observed(void);

bool gate_is_set(const struct actor *actor);
bool gate_is_open(const struct actor *actor);
bool gate_is_at_spinlock(const struct actor *actor);

/* In how many ways that step can go. */
int gate_variants(const struct actor *actor);

/* The place for which it waits, or 0. */
uintptr_t gate_place(const struct actor *actor);

/* Each of these is called before a point. */
void gate_on_spinlock(struct actor *actor, const spinlock_t *lock);
void gate_on_weak_exchange(struct actor *actor, const void *cell, const void *wanted, size_t size);
void gate_on_clock(struct actor *actor);

/* With sched_lock held: the thread stops at its gate, and later is chosen to pass it. */
void gate_wait(struct actor *actor);
void gate_pass(struct actor *actor);

/* After the point: forgets the gate, and returns the variant that was chosen. */
int gate_clear(struct actor *actor);

/* clock.c */

/* Whether the clock has anywhere to go; and if it should go there only when all else has stopped.
 */
bool clock_can_tick(void);
bool clock_is_last_resort(void);
void clock_tick(void);

/* The program depends on time in some way other than by sleeping. */
void clock_matters(void);

/* store_buffer.c */

/* The running thread is about to store there, and the store is to wait in its buffer. */
void buffer_store(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc);
int buffer_count(const struct actor *actor);

/* One store, as a step; and all that are left, as part of the thread's own step. */
void buffer_flush(struct actor *actor);
void buffer_drain(struct actor *actor);

/* A fence: the running thread goes on when the steps of its buffer have emptied it. */
void buffer_wait(struct actor *actor, uintptr_t pc);

/* Whether its next fence ends a step. That is so even if the buffer is empty by then, or else what
 * a step takes in would depend on when the flushes came. */
bool buffer_is_unfenced(const struct actor *actor);

/* Here every system call is a fence, but some of them stand for calls that are none on Linux. That
 * can matter only if a load comes before the next true fence, and then there is a caveat. */
void buffer_call_begins(struct actor *actor, uintptr_t pc);
void buffer_note_fence(struct actor *actor, bool is_true);
void buffer_note_load(const struct actor *actor);

bool buffer_overlaps(const struct actor *actor, uintptr_t address, size_t size);

/* Memory as the thread sees it, and again as all the others do. */
void buffer_show(struct actor *actor);
void buffer_hide(struct actor *actor);

/* The step that its next flush has to follow, and its latest flush; -1 if there is none. */
int buffer_oldest_step(const struct actor *actor);
int buffer_last_flush(const struct actor *actor);

uint64_t buffer_hash(const struct actor *actor);

/* requests.c */

/* Sets the ports up for the running thread, and takes back what is its own. */
void ports_open(struct actor *actor);
void ports_close(struct actor *actor);
void ports_drain(struct actor *actor, struct port *port, bool last_is_due);

/* How a hook begins. Returns the running thread's actor, with its past accesses dealt with. */
ALWAYS_INLINE struct actor *explorer_enter(void)
{
    struct actor *actor = acting();

    explore_port.context.caller = 0;
    if (actor && explore_port.next > explore_port.log)
        ports_drain(actor, &explore_port, false);
    return actor;
}

/* access.c */

void access_logged(struct actor *actor, const struct log_entry *entry, bool is_due);
void access_format_1(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                     uintptr_t pc);

/* Returns whether the operation, a compare-and-exchange that expects `*wanted`, fails. */
bool access_atomic(struct actor *actor, uint32_t kind, uintptr_t address, uintptr_t pc,
                   const void *wanted);

/* outputs.c. The second is only for an actor that has had the first. */

void outputs_begin(struct actor *actor);
void outputs_note(struct actor *actor, uintptr_t address, size_t size);
void outputs_end(struct actor *actor, uintptr_t pc);

/* footprint.c */

/* The place that stands for an address of the running process, or for any other token. */
uintptr_t place_of(const volatile void *what);
void footprint_add_place(uintptr_t place);
void footprint_add(const volatile void *what, bool changes);

/* The place, with its flags; 0 if it is not there. */
uintptr_t footprint_find(const struct footprint *footprint, uintptr_t place);
bool footprints_conflict(const struct footprint *a, const struct footprint *b);

/* Folds the step that has just ended into run.trail, and if asked into run.state too. */
void footprint_record(bool with_state);

/* narrate.c: tells the host what a replay does. */

void narrate_start(const struct job *job);
void narrate_step(void);
void narrate_options(void);
void narrate_call(void);

/* A plain access is told only once it has raced. It belongs after so many acts of its step. */
void narrate_race(int step, int acts, const char *verb, uintptr_t address, size_t size,
                  uintptr_t pc);
void narrate_use(enum event event, const char *verb, uintptr_t address, size_t size, uintptr_t pc);
void narrate_flush(const struct actor *actor, uintptr_t address, size_t size, uintptr_t pc);
void narrate_event(enum event event, const sync_object_t *object, const struct thread *thread);
void narrate_words(const char *words);
void narrate_failure(void);

/* Called as each step of a replay begins, for a debugger to stop at. The first is step 1. */
void replay_step(int step);
