/* What watches the steps of a run. */
#pragma once

#include <runtime.h>

/* shadow.c: for each word of physical memory, a cell in each of these planes. A cell starts as 0.
 */

enum plane {
    PLANE_ACCESSES, /* races.c's list; or, with CELL_FREED, blocks.c's block */
    PLANE_PLACES,   /* a struct place */
    PLANE_OBJECTS,  /* the handle of the object that was last initialized there */
    PLANE_SITES,    /* for an instruction */
    PLANE_COUNT,
};

enum { CELL_FREED = 1, SHADOW_SPAN = 256 };

uintptr_t *shadow_cell(enum plane plane, uintptr_t place);

/* NULL unless some cell has been asked for in those SHADOW_SPAN bytes, whose cells are in a row. */
uintptr_t *shadow_cell_if_any(enum plane plane, uintptr_t place);

/* What is known of a lock or an atomic variable. */
struct place {
    struct clock clock;
    struct sequence *sequences; /* of releases, which together make up the clock */
    uint64_t change;            /* the hash of the last step to change it */
    uint64_t reads;             /* the sum for those that have read it since */
    bool is_for_assembly;       /* a locked instruction has used it */
    struct place *bytes;        /* four, once an atomic operation has used only some of them */
};

struct place *shadow_place(uintptr_t place);

/* order.c: which accesses the program's synchronization has put in order. */

void order_add_actor(struct actor *actor);
void order_acquire(struct actor *actor, uintptr_t place);
void order_release(struct actor *actor, uintptr_t place);
void order_hand_over(struct actor *from, struct actor *to);

/* The same for atomic operations, by the memory order in `kind`. A store puts what it publishes
 * into a clock, which order_publish gives to the place when the store gets there. */
void order_load(struct actor *actor, uint32_t kind, uintptr_t place, size_t size);
void order_store(struct actor *actor, uint32_t kind, struct clock *published);
void order_publish(const struct actor *actor, const struct clock *published, uintptr_t place,
                   size_t size, bool is_update);
void order_fence(struct actor *actor, uint32_t kind);

ALWAYS_INLINE uint32_t clock_entry(const struct clock *clock, int index)
{
    return index < clock->length ? clock->entries[index] : 0;
}

/* races.c */

/* Until there is a second thread, or something has been freed, no access can go wrong. */
ALWAYS_INLINE bool races_are_checked(void)
{
    return run.actor_count > CLOCK + 2 || run.has_freed;
}

void races_check(struct actor *actor, uint32_t kind, uintptr_t address, size_t size, uintptr_t pc);

/* The thread goes on using the word from now until it stops lingering. */
void races_linger(struct actor *actor, uintptr_t place, uintptr_t pc);
void races_stop_lingering(struct actor *actor);
void races_forget_lingerers(uintptr_t place);

/* The memory has a new owner. If `deed` is not NULL, it completes "fault: thread ...", in the
 * report of a use by another thread that need not have come first. */
void races_forget(uintptr_t address, size_t size, const char *deed, uintptr_t pc);

/* Whether a thread other than `owner` is on record as having used the word. */
bool races_is_shared(uintptr_t address, const struct actor *owner);

/* Whether another thread has made a use there that need not have come before now. */
bool races_may_be_in_use(uintptr_t start, uintptr_t end);

/* A bit for each byte of the word that a write is on record for. */
unsigned races_written_bytes(uintptr_t place);

/* The latest thread to write the word, or NULL. */
const struct actor *races_last_writer(uintptr_t place, uintptr_t *pc);

/* blocks.c: the heaps of the kernel and of user programs. */

void blocks_allocated(uintptr_t address, size_t size, uintptr_t pc);

/* Returns a block that was freed earlier and to which nothing points now, or 0. */
uintptr_t blocks_free(uintptr_t address, size_t size, uintptr_t pc);

/* `cell` has CELL_FREED. */
NORETURN void blocks_report_use(uintptr_t cell, uint32_t kind, uintptr_t pc);

/* The value, which need be no pointer, is tested for equality with another. */
void blocks_note_compared(uintptr_t value);

/* Whether the address is in a block that was given out while races_are_checked. */
bool blocks_is_watched(uintptr_t address);

/* unset.c */

void unset_add_block(uintptr_t address, size_t size);
void unset_check_read(struct actor *actor, uintptr_t address, unsigned bytes);
void unset_note_free(void);

/* objects.c: synchronization objects are memory too. */

/* The running thread is about to make a call on the user's struct at `address`. */
void objects_check_use(struct actor *actor, uintptr_t address);

/* That call has found the object for which the struct stands. */
void objects_note_call(struct actor *actor, const sync_object_t *object, uintptr_t address);

/* As objects_check_use, for a kernel program, whose struct is the object. `object` may be NULL. */
void objects_check_kernel_use(const sync_object_t *object);
NORETURN void objects_report_copy(const sync_object_t *object, uintptr_t copy);

/* Whether this word of the kernel's memory is the `type` of a sync_object_t. */
bool objects_is_type(const uint32_t *word);

/* stacks.c */

/* Where the innermost frame of the running thread's own program ends. */
uintptr_t stacks_program_end(void);

void stacks_locate(struct actor *actor);

void stacks_foreign_access(struct actor *actor, uint32_t kind, uintptr_t address, size_t size,
                           uintptr_t pc);

/* The running thread, its process's first, ends and leaves the others to go on. */
void stacks_main_ends(struct actor *actor);

/* The frame of main lay below `address`. */
void stacks_main_returns(struct actor *actor, uintptr_t address);

/* The running thread has no more use for its stack below `address`. */
void stacks_retreat(struct actor *actor, uintptr_t address, const char *deed, uintptr_t pc);

ALWAYS_INLINE bool is_on_a_stack(uintptr_t address)
{
    return address >= USER_STACKS || address - KERNEL_STACKS < USER_START - KERNEL_STACKS;
}

/* sites.c: the instructions whose plain accesses count as atomic ones. */

void sites_start(const struct job *job);
bool site_is_racy(uintptr_t pc);

/* Returns false if it was so already. */
bool site_set_racy(uintptr_t pc);
void sites_mark(void);

/* idle.c */

void idle_forget(struct actor *actor);
void idle_log(struct actor *actor, uintptr_t address, size_t size, bool writes,
              const uint32_t *value);
void idle_note_output(struct actor *actor);
void idle_note_lock(struct actor *actor, const sync_object_t *object);

/* The thread is about to do something at `pc`. Returns whether it has come round a loop without
 * changing anything, and would do so again. Frames below `frame` do not count. */
bool idle_detect(struct actor *actor, uintptr_t pc, uintptr_t address, uintptr_t frame);

void idle_end_step(struct actor *actor);
bool idle_may_go_on(struct actor *actor);
bool idle_wants_short_slice(const struct actor *actor);
bool idle_watches(const struct actor *actor, const void *what);

/* Whether the loop waits for something, as opposed to being all that the thread is for. */
bool idle_is_waiting(const struct actor *actor);

/* state.c: all that decides what can happen next. */

/* Takes `count` words, which are at `address` for the thread and at `words` for the kernel. */
typedef void state_visitor_t(void *context, uintptr_t address, const uint32_t *words, size_t count);

/* The live words of a process's memory and stacks. */
void state_visit(const struct process *process, state_visitor_t *visit, void *context);

uint64_t state_hash(void);

/* Of the running thread's frames: in a user program, or else from `frame` up. */
uint64_t state_hash_own_stack(uintptr_t frame);

/* The dead words of the frame that a call returns to at `pc`, as build/liveness.py gives them.
 * Returns false unless that frame is a private one. */
bool frame_is_private(const struct address_space *space, uintptr_t pc, uint32_t *dead_words);

/* What kmalloc has given out. */
void state_add_block(const void *memory, size_t size);
void state_remove_block(const void *memory);

/* Something that is not in any memory has come, or with the opposite `sign` gone. */
void state_toggle(uintptr_t token, int sign);

/* cycles.c: failures that never end. */

enum {
    STEP_READS = 1,   /* it looked at something that another thread could change */
    STEP_WORKS = 2,   /* it changed the program's memory, or printed */
    STEP_GETS_ON = 4, /* it was neither a turn of a waiting loop nor a wait's vain wake-up */
    STEP_ENDS = 8,    /* its thread */
    STEP_CALLS = 16,  /* a primitive, or the kernel */
    STEP_ACTS = 32,   /* that call took or gave something, or went to sleep */
};

/* Under RULE_WHOLE_STATES these follow each step, and the last sums it up. */
void cycles_begin_step(void);
void cycles_note(unsigned what);
void cycles_note_request(const sync_object_t *object);
void cycles_note_event(enum event event, const sync_object_t *object);
void cycles_note_failed_call(void);
void cycles_note_access(uint32_t kind, uintptr_t address, uint32_t value);
void cycles_end_step(void);
unsigned cycles_step_summary(void);

/* Before each choice: fails the run if it has been round search.lasso. */
void cycles_check_lasso(void);

NORETURN void cycles_report_livelock(const char *explanation);
