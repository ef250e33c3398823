/* What the files of the runtime share. Beyond them only report/format1.c includes this. */
#pragma once

#include <runtime.h>

#undef run
#define run the_run

/* An ACTOR_PART that several files of the runtime use. actors.c has the layouts. */
#define RUNTIME_PART(type, name)                                                                   \
    extern type name##_layout;                                                                     \
    ACTOR_PART_FUNCTION(type, name)

/* Adds to the footprint of the present step, which others can therefore see. */
static inline void step_uses_place(uintptr_t place)
{
    run.step.is_visible = true;
    footprint_add(&run.step.footprint, place);
}

static inline void step_uses(const volatile void *what, bool changes)
{
    step_uses_place(place_of(what) | changes);
}

/* snapshot.c */

/* Returns false now, and true each time that the machine comes back here. */
bool snapshot_take(void);

/* How long the run was at the latest snapshot. */
int snapshot_length(void);

/* Changes to its kernel stack are to be undone with the rest. False if they already are. */
bool snapshot_track_stack(const struct thread *thread);
void snapshot_track_pages(void *first, size_t count);

/* The pages that a process can write, stacks apart, one a call; 0 after the last. `*cursor` starts
 * at 0. */
uintptr_t snapshot_next_page(const page_entry_t *directory, int *cursor);

/* choice.c */

/* What decides when an actor may take a step, and what that step comes after. */
struct turn {
    uintptr_t racy_site;     /* the racing access that it stands before, or 0 */
    bool has_cpu;            /* it stopped with interrupts off */
    bool needs_fence;        /* its next step must wait until its store buffer is empty */
    int woken_by, last_step; /* steps; the first is -1 once it has run */
    int passed_over;         /* for how long it has been able to run and not been chosen */
};
RUNTIME_PART(struct turn, turn_of)

void choice_end_step(void);

/* options.c */

/* Fills in `options`, and changes nothing else. */
void options_list(void);

/* Takes fairness into account, and adds what can happen for no reason. */
void options_complete(void);

/* Until this is called, nobody need look for a waiter that may wake for no reason. */
void options_expect_spurious(void);

/* actors.c */

struct actor *actor_add(struct thread *thread);

/* Whether it has been killed, or has a signal to handle. */
static inline bool thread_is_called_away(const struct thread *thread)
{
    return thread->killed || thread->signal_due || (thread->alerts & WAIT_SIGNALS);
}

/* points.c */

/* Ends the step. Returns when the running thread is next chosen. */
void switch_out(void);

bool can_be_preempted(void);

/* The thread is about to do something at `pc`. If others can see it, it may have to wait. */
void arrive(struct actor *actor, bool is_visible, uintptr_t pc, uintptr_t address);

/* The same for a call on a primitive. A user program's system call has only one such point. */
void call_point(struct actor *actor, uintptr_t pc, const void *what);

/* The thread has worked long enough without a point, and is made to yield as by a time slice. */
void end_slice(struct actor *actor, uintptr_t pc);

/* The thread changes state that idle.c cannot see, or only reads it. */
void use_hidden_state(struct actor *actor, const void *what, bool changes);

/* calls.c */

/* The thread's present system call. */
struct call {
    enum deed deed;
    bool has_point; /* it has had its scheduling point */
    bool is_posix;
};
RUNTIME_PART(struct call, call_of)

/* The program could tell if a release came early, so none may from now on. */
void releases_are_observed(void);

/* gates.c */

enum gate_kind {
    NO_GATE,
    AT_OBJECT,
    AT_SPINLOCK,
    AT_SIGNAL,
    AT_WEAK_EXCHANGE,
    AT_CLOCK,
    AT_CHOICE,
    AT_GATHERING
};

/* Each of these is called before a point. */
void gate_set(struct actor *actor, enum gate_kind kind, const void *what);
void gate_on_weak_exchange(struct actor *actor, const void *cell, const void *wanted, size_t size);

/* The thread stops, and goes on in one of so many ways. Returns which. */
int gate_choose(struct actor *actor, int ways, uintptr_t pc);

/* In how many ways that step can go. */
int gate_variants(const struct actor *actor);

/* With sched_lock held: the thread stops at its gate, and later is chosen to pass it. */
void gate_wait(struct actor *actor);
void gate_pass(struct actor *actor);

/* Whether the event is only a thread's stopping at an open gate, or going on from there. */
bool gate_hides(enum event event, struct actor *actor, const struct thread *thread);

/* After the point: forgets the gate, and returns the variant that was chosen. */
int gate_clear(struct actor *actor);

/* Whether a thread that asks for the mutex or semaphore would have to wait. */
bool object_is_closed(const sync_object_t *object);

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

/* ports.c */

/* Whoever reads what programs write in their ports. */
extern struct port_reader {
    /* `is_due`: the access is still to be made, and the thread may be stopped before it. */
    void (*entry)(struct actor *actor, const struct log_entry *entry, bool is_due);
    uintptr_t (*request)(struct actor *actor, int request, uintptr_t address, uint32_t kind,
                         uintptr_t pc, uintptr_t extra);
    void (*system_call)(void); /* may be NULL; a user thread begins one */
    int fuel_per_output;       /* a loop that prints is slow, so it gets fewer turns to a slice */
} port_reader;

/* Turns of a loop that make a time slice. */
enum { FUEL = 2000 };

uintptr_t port_serve(struct actor *actor, int request, uintptr_t address, uint32_t kind,
                     uintptr_t pc, uintptr_t extra);

/* Its process's port, which is NULL for a kernel thread; and its own part of that while others run.
 */
struct share {
    struct port *port;
    struct port_context context;
};
RUNTIME_PART(struct share, share_of)

ALWAYS_INLINE struct port *port_of(const struct actor *actor)
{
    return share_of(actor)->port;
}

void port_inherit(struct actor *actor, const struct actor *creator);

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

static inline size_t size_in(uint32_t kind)
{
    return kind >> ACCESS_SIZE_SHIFT & 0xff;
}

bool access_will_fault(uintptr_t address, size_t size, bool is_due);
void access_logged(struct actor *actor, const struct log_entry *entry, bool is_due);

/* `value` is that of the first word before the access, or NULL if the access is still to come. */
void access_plain(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc,
                  const uint32_t *value);

/* Returns whether the operation, a compare-and-exchange that expects `*wanted`, fails. */
bool access_atomic(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc,
                   const void *wanted);

/* outputs.c */

void outputs_begin(struct actor *actor);
void outputs_note(struct actor *actor, uintptr_t address, size_t size);
void outputs_end(struct actor *actor, uintptr_t pc);

/* order.c: which accesses the program's synchronization has put in order. */

void order_add_actor(struct actor *actor);
void order_acquire(struct actor *actor, uintptr_t place);
void order_release(struct actor *actor, uintptr_t place);
void order_hand_over(struct actor *from, struct actor *to);
void order_note_assembly(uintptr_t place);

/* The same for atomic operations, by the memory order in `kind`. A store puts what it publishes
 * into a vector, which order_publish gives to the place when the store gets there. */
void order_load(struct actor *actor, uint32_t kind, uintptr_t place, size_t size);
void order_store(struct actor *actor, uint32_t kind, struct vector *published);
void order_publish(const struct actor *actor, const struct vector *published, uintptr_t place,
                   size_t size, bool is_update);
void order_fence(struct actor *actor, uint32_t kind);

/* uses.c */

void uses_add(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc);

/* The step's first release publishes what its thread did before the step; a join, all of it. */
void uses_release(const struct actor *actor, bool is_all);

/* The thread goes on using the word from now until it stops lingering. */
void uses_linger(struct actor *actor, uintptr_t place, uintptr_t pc);
void uses_stop_lingering(struct actor *actor);
void uses_forget_lingerers(uintptr_t place);

/* The memory has a new owner. If `deed` is not NULL, it says how the running thread gives it up. */
void uses_forget(uintptr_t address, size_t size, const char *deed, uintptr_t pc);

/* facts.c: the running process has attached its port. */
void facts_attach(struct port *port);

/* sources.c */

void sources_attach(void);

/* Whether the program's latest call is an idle source. */
bool source_is_idle(const struct actor *actor);

void source_throw(struct actor *actor, const struct log_entry *entry);
void source_seeds(const struct log_entry *entry);
int source_series(struct actor *actor, uintptr_t pc);

/* locals.c */

void locals_enter(struct actor *actor, const struct log_entry *entry);
void locals_leave(struct actor *actor, uintptr_t address, bool is_main);
void locals_inherit(struct actor *actor, const struct actor *creator);

/* gather.c */

bool gather_is_ready(const struct actor *actor);
uintptr_t gather_place(const struct actor *actor);

/* Whether the running thread, which forks or ends its process, need disturb no other. */
bool gather_is_quiet(enum disturbance how);

/* The program can tell its threads apart, or when they end. */
void gather_give_up(unsigned which_rules);

/* sites.c */

bool site_is_racy(uintptr_t pc);

/* heap.c */

bool heap_spans(const struct actor *actor, uintptr_t address);
void heap_allocated(uintptr_t address, size_t size, uintptr_t pc);

/* Returns a block that was freed earlier and to which nothing points now, or 0. */
uintptr_t heap_free(uintptr_t address, size_t size, uintptr_t pc);

/* A new thread shares its creator's blocks, or after a fork has copies. `creator` may be NULL. */
void heap_inherit(struct actor *actor, const struct actor *creator);

/* frames.c */

void frames_locate(struct actor *actor);
void frames_share(const struct actor *actor, uintptr_t address, size_t size);

/* The running thread has no more use for its stack below `address`. */
void frames_retreat(struct actor *actor, uintptr_t address, const char *deed, uintptr_t pc);

/* live.c */

/* What kmalloc has given out. */
void live_add_block(const void *memory, size_t size);
void live_remove_block(const void *memory);
void live_add_object(const sync_object_t *object, const struct sync_type *type);

/* Of the running thread's frames: in a user program, or else from `frame` up. */
uint64_t live_own_stack_hash(uintptr_t frame);

/* idle.c */

/* Whether the thread has repeated itself, so that idle_log wants to know what it uses. */
RUNTIME_PART(bool, is_logging)

ALWAYS_INLINE bool idle_is_logging(const struct actor *actor)
{
    return *is_logging(actor);
}

void idle_log(struct actor *actor, uintptr_t address, size_t size, bool writes,
              const uint32_t *value);
void idle_forget(struct actor *actor);
void idle_note_output(struct actor *actor);
void idle_note_lock(struct actor *actor, const sync_object_t *object);

/* The thread is about to do something at `pc`. Returns whether it has come round a loop without
 * changing anything, and would do so again. Frames below `frame` do not count. */
bool idle_detect(struct actor *actor, uintptr_t pc, uintptr_t address, uintptr_t frame);

void idle_end_step(struct actor *actor);
bool idle_may_go_on(struct actor *actor);
bool idle_wants_short_slice(const struct actor *actor);
bool idle_reads(const struct actor *actor, const void *what);
