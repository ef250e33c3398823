/* The machinery that takes a run one step at a time, as the parts above it see it. They can read
 * the run and its actors, and keep what they need about an actor in an ACTOR_PART of their own. */
#pragma once

#include <cpu.h>
#include <explore_hooks.h>
#include <followed.h>
#include <live.h>
#include <space.h>
#include <step.h>
#include <tcb.h>

/* A vector clock. Entry i counts the known releases by actor i. Those past the end are 0. */
struct vector {
    int length, capacity;
    uint32_t *entries;
};

ALWAYS_INLINE uint32_t vector_entry(const struct vector *vector, int index)
{
    return index < vector->length ? vector->entries[index] : 0;
}

struct actor {
    struct thread *thread; /* NULL once it has ended, and for the clock */
    char name[NAME_SIZE];  /* once it has ended */
    int index, pid;        /* of its process */
    uint64_t version;      /* run.path, when its stacks last may have changed */

    /* Where it stands. */
    uintptr_t frame; /* of sched_switch, when it last stopped */
    uintptr_t site;  /* the line of its program at which it has most lately been seen */
    bool in_transit; /* it has been made or woken, and has not yet got to a point */
    bool is_idle;    /* idle.c has set it aside */
    struct store_buffer *buffer;

    /* What has led up to its next step. */
    struct actor *next_woken; /* by the same step */
    struct vector knows;

    /* The stack that its program runs on, and the part of that which others have used. */
    uintptr_t stack, stack_size, shared_start, shared_end;
};

/* Gives each actor a zero-filled `type`, which `name(actor)` points to. The linker lays the parts
 * out one after another, and so works out how far behind the actor each lies. */
extern char explore_parts_start[], explore_parts_end[];
#define ACTOR_PART(type, name)                                                                     \
    static type name##_layout ACTOR_PART_SECTION;                                                  \
    ACTOR_PART_FUNCTION(type, name)

#define ACTOR_PART_SECTION __attribute__((section(".bss.explore_parts"), aligned(4)))
#define ACTOR_PART_FUNCTION(type, name)                                                            \
    ALWAYS_INLINE type *name(const struct actor *actor)                                            \
    {                                                                                              \
        return (type *)((uintptr_t)(actor + 1) +                                                   \
                        ((uintptr_t)&name##_layout - (uintptr_t)explore_parts_start));             \
    }

/* The unusual things that a step can do, each at most once in a run. */
enum oddity { ODD_WAKE_UP = 1, ODD_EXCHANGE = 2, ODD_LEAP = 4, ODD_SERIES = 8 };

struct run_so_far {
    bool active;
    struct job *job;
    nanos_t now;
    int actor_count;

    int steps;             /* that have begun */
    int length;            /* the same, with long steps counting for more */
    int base, base_length; /* both of those, at the first choice; until then -1 and 0 */
    int horizon;           /* from this step on, choices are not the search's */
    int preemptions;
    uint64_t path; /* a hash of its choices, and of the run from the very start that it repeats */
    struct step step;
    struct actor *turn; /* the latest to take a step other than a flush */
    bool turn_yielded;

    /* A store naturally reaches memory at once. Once one has been left waiting, all can wait. */
    int stores_waiting;
    bool stores_are_late;

    uint32_t failure_site; /* see run_fails_at */
    unsigned oddities;
    bool has_odd_throw;   /* some die has not fallen in the natural way */
    uintptr_t racy_pause; /* the latest racing access before which a thread was preempted */
    bool strict_priorities, has_one_way; /* the second is explore_branch's */
    bool is_disturbed;                   /* by a kill, or anything else that may matter to all */

    /* How it falls short of a search's promise. */
    bool is_too_deep;  /* it has gone past its horizon */
    bool was_forced;   /* a thread was run for fairness' sake, with no alternative tried */
    const char *limit; /* of the explorer's own, that stopped it */

    struct actor *actors[ACTORS_MAX];
};

extern struct run_so_far the_run;
#define run (*(const struct run_so_far *)&the_run)

#define for_each_actor(each)                                                                       \
    for (struct actor * each, *const *at_ = run.actors;                                            \
         at_ < run.actors + run.actor_count && (each = *at_); at_++)

/* The running thread's actor; NULL if no run is going on. */
ALWAYS_INLINE struct actor *acting(void)
{
    return current->actor;
}

ALWAYS_INLINE bool run_has_threads(void)
{
    return run.actor_count > CLOCK + 2;
}

/* run.c */

enum stop {
    STOP_FINISHED,  /* the program has ended */
    STOP_FAILED,    /* only if the search or the plan asks to go on from failures */
    STOP_REDUNDANT, /* other runs cover all that could follow */
    STOP_CUT,       /* the run cannot be taken to an end */
    STOP_RESTART,   /* the rules have changed, so the search must start again */
};

/* How a search steers the runs. The search fills this in, and the runtime only reads it. */
extern struct steering {
    int (*choose)(void);                 /* returns an index in `options`, or calls run_stop */
    void (*between_runs)(enum stop why); /* ends by calling snapshot_resume */
    int depth;                           /* how many steps from the base it chooses */
    int length_max;                      /* a run is cut off this far from its base */
    int repeats;                         /* the next run is as the last for so many steps */
    bool rules_are_fixed;                /* by a token, so nothing starts the search again */
    bool is_replay, shows_output;
    bool is_speaking; /* what is printed now is the telling of a replay, and not the program's */
} steering;

NORETURN void run_job(struct job *job);
NORETURN void run_stop(enum stop why);

/* A detector is about to report a failure that is not at the running thread's present line. */
void run_fails_at(uint32_t site);

/* Stops a run that needs more of something than the explorer has. */
NORETURN void run_stop_at_limit(const char *limit);

/* A detector is about to report a fault that RULE_UNCHECKED would let pass. */
void run_fails_check(uintptr_t pc);

/* Starts the search again under other rules, unless a token has fixed what came before. */
void run_change_rules(unsigned added, unsigned dropped);

/* The program has done something that the explorer does not model. Each is kept once. */
void caveat(const char *sentence);
const char *caveat_at(int index); /* NULL after the last */

/* The numbers in a plan's value such as "3,14,15", one at a time. False after the last. */
bool next_number(const char **text, uint32_t *number);

/* choice.c and options.c */

/* For the next step. The first is the natural one. */
extern struct option options[OPTIONS_MAX];
extern int option_count;

/* The index in `options` of the one with this option_id, or -1. */
int option_find(int id);

/* What the search chose at each step from the base, in the present run. */
extern struct choice {
    struct option option;
    bool is_natural;
} * choices;

/* actors.c */

const char *actor_name(const struct actor *actor);

/* memory.c */

/* Physical memory from MEMORY_MAX to here is for run_alloc. */
#define RUN_MEMORY_END (MEMORY_MAX + 0x04000000)

void memory_start(void);

/* Memory that lasts until power-off. `*table` remembers it, and is left alone unless it is NULL. */
void explore_reserve(void *table, size_t size);

/* Zero-filled memory that lasts until the run goes back to before this call. */
void *run_alloc(size_t size);
void *run_alloc_uncleared(size_t size);
bool run_owns(uintptr_t address);

/* Where `address` is in physical memory, in that space or if it is NULL the kernel's; 0 if nowhere.
 */
ALWAYS_INLINE uintptr_t physical_in(const struct address_space *space, uintptr_t address)
{
    if (address < KERNEL_STACKS)
        return address;
    page_entry_t table = (space ? space->directory : kernel_directory)[address / TABLE_SPAN];

    if ((table & (PAGE_PRESENT | PAGE_LARGE)) != PAGE_PRESENT)
        return 0;
    page_entry_t entry = ((page_entry_t *)entry_page(table))[address / PAGE_SIZE % TABLE_ENTRIES];

    return entry & PAGE_PRESENT ? (uintptr_t)entry_page(entry) + address % PAGE_SIZE : 0;
}

/* The same, for the running thread. */
ALWAYS_INLINE uintptr_t physical(uintptr_t address)
{
    return physical_in(current->space, address);
}

/* The place that stands for an address of the running process, or for any other token. One that is
 * no memory shares the null page with those for threads' ids. */
ALWAYS_INLINE uintptr_t place_of(const volatile void *what)
{
    uintptr_t place = physical((uintptr_t)what);

    return ROUND_DOWN(place && place < RUN_MEMORY_END ? place : (uintptr_t)what % PAGE_SIZE, 4);
}

ALWAYS_INLINE bool is_on_a_stack(uintptr_t address)
{
    return address >= USER_STACKS || address - KERNEL_STACKS < USER_START - KERNEL_STACKS;
}

/* shadow.c: each word of physical memory has a cell in each plane. A cell starts as 0. */

enum plane {
    PLANE_USES,    /* uses.c's list */
    PLANE_OBJECTS, /* the handle of the object that was last initialized there */
    PLANE_WRITTEN, /* which of its bytes have been set */
    PLANE_ORDER,   /* what order.c knows of a lock or an atomic variable */
    PLANE_HISTORY, /* the latest steps to use it */
    PLANE_SITES,   /* for an instruction */
    PLANE_COUNT,
};

enum { SHADOW_SPAN = 256 };

uintptr_t *shadow_cell(enum plane plane, uintptr_t place);

/* NULL unless some cell has been asked for in those SHADOW_SPAN bytes, whose cells are in a row. */
uintptr_t *shadow_cell_if_any(enum plane plane, uintptr_t place);

/* Makes the cells of all the words that these bytes touch 0 again. */
void shadow_clear(enum plane plane, uintptr_t address, size_t size);

/* What the cell points to, which is made of `size` zeros when it is first asked for. */
void *shadow_record(enum plane plane, uintptr_t place, size_t size);

/* snapshot.c */

/* Has the machine's present state be the one that every run starts from. Returns now, and again
 * each time that the machine comes back here. */
void snapshot_start(const struct job *job);

/* Goes back to the latest snapshot from no later than `step`; or, if that is -1, to the first. */
NORETURN void snapshot_resume(int step);

/* gates.c: what an actor has said of its next step, before it is chosen. */

bool gate_is_set(const struct actor *actor);
bool gate_is_open(const struct actor *actor);
bool gate_is_at_spinlock(const struct actor *actor);
bool gate_is_gathering(const struct actor *actor);
bool gate_is_at_choice(const struct actor *actor); /* such as how a die falls */

/* The place for which it waits, or 0. */
uintptr_t gate_place(const struct actor *actor);

/* calls.c: whether the thread's present system call is on one of POSIX's objects. */
bool call_is_posix(const struct actor *actor);

/* clock.c: how often the thread has read the clock since that last moved. */
int clock_reads(const struct actor *actor);

/* store_buffer.c */

uint64_t buffer_hash(const struct actor *actor);

/* uses.c: for each word, the accesses that a later one could still race with. */

struct use {
    struct use *next;
    uintptr_t pc;
    uint32_t time; /* its actor's own entry, in what that actor knew */
    int step;
    uint16_t actor, kind;
    uint8_t bytes;
    uint16_t told; /* `use_position` at the time */
};

/* Whoever tells a step to a reader counts here how far into the step that telling is. */
extern int use_position;

/* The latest first. */
const struct use *uses_at(uintptr_t place);

/* Whether it need not have come before what the running thread does now. */
ALWAYS_INLINE bool use_is_unordered(const struct use *use)
{
    return use->time > vector_entry(&acting()->knows, use->actor);
}

/* Until there is a second thread, or something has been freed, none is kept. */
bool uses_are_kept(void);

/* A hash of the thread's accesses that it has not yet published. */
uint32_t uses_unreleased(const struct actor *actor);

/* access.c */

/* Beside the bits of <port.h>, in the `how` of an ACT_ACCESS. */
enum {
    ACCESS_SHARED = 1 << 16,  /* another thread could reach it, and it is the program's own deed */
    ACCESS_FOREIGN = 1 << 17, /* it is on another thread's stack */
    ACCESS_HEAP = 1 << 18,    /* it is among the blocks of heap.c */

    /* In a followed program. */
    ACCESS_POINTED = 1 << 19,    /* its address was computed */
    ACCESS_SEES_UNSET = 1 << 20, /* some byte of it may be as those of UNSET_WORD */
};

/* For a report. */
static inline const char *access_verb(uint32_t how)
{
    return how & ACCESS_OBJECT  ? "uses a synchronization object in"
           : how & ACCESS_WRITE ? "writes"
                                : "reads";
}

/* The thread's latest ACCESS_SHARED that read; its `kind` is its size. */
const struct log_entry *access_last_read(const struct actor *actor);

/* order.c: whether a locked instruction of the program's has used the word. */
bool order_is_for_assembly(uintptr_t place);

/* sites.c: the instructions whose plain accesses count as atomic ones. */

/* Returns false if it was so already. */
bool site_set_racy(uintptr_t pc);
bool site_is_known(uintptr_t pc);

/* A token's numbers hold for its own run. Call this before another, which has another order. */
void sites_settle(void);

/* The next such instruction, and the order in which the run met it or -1. 0 after the last. */
uintptr_t site_at(int index, int *order);

/* heap.c: the blocks from malloc and kmalloc. */

struct block {
    uintptr_t start, pc;
    size_t size;
    bool has_uses_kept; /* from its start */

    /* Once it is freed. */
    const struct actor *freed_by;
    uintptr_t freed_at;
    bool is_pointed_to;
    int allocations; /* so far; or -1, if some need not have come before */
    struct block *next_freed;
};

/* The last block of its process that begins at or below the address, or NULL. */
const struct block *heap_block_below(const struct actor *actor, uintptr_t address);

/* The one that the address lies in, or NULL. */
const struct block *heap_block_at(const struct actor *actor, uintptr_t address);

int heap_allocations(void);
bool heap_has_freed(void);

/* frames.c */

/* The actor whose stack that is, as `actor` sees it; or NULL. */
struct actor *frames_owner(const struct actor *actor, uintptr_t address);

enum { FRAMES_MAX = 100000 };

/* Where the innermost frame of the running thread's own program ends. */
uintptr_t frames_program_end(void);

/* What the mark says of the frame that a call returns to at `pc`: see MARK_PRIVATE. */
struct frame_mark {
    bool is_private, is_endless;
    uint32_t dead_words, dead_arguments;
};

struct frame_mark frame_mark_at(const struct address_space *space, uintptr_t pc);

/* False in a followed program, if none of the thread's frames is in a loop with an exit. */
bool frames_may_leave_loop(const struct actor *actor);

/* gather.c */

/* Whether some thread is held back from joining one that has ended. */
bool gather_holds_back(void);

/* idle.c: whether the loop waits for something, as opposed to being all that the thread is for. */
bool idle_is_waiting(const struct actor *actor);
