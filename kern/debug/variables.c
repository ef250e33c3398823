/* How reports name a piece of memory. Only the host knows the program's types, so it makes the
 * name. For a global variable the address is enough. Other memory is known by the way to it, as in
 * `table->forks[2]`, so we also send the pointers that lead there, and the pointers to those. */
#include <backtrace.h>
#include <console.h>
#include <explore_hooks.h>
#include <layout.h>
#include <posix_calls.h>
#include <process.h>
#include <report.h>
#include <space.h>
#include <stdio.h>

enum {
    HOPS_MAX = 3, /* pointers that one name follows */
    POINTERS_PER_HOP = 24,
    REGIONS_MAX = 32,
    FRAMES_MAX = 1000,   /* of one thread */
    ARGUMENT_BYTES = 40, /* above a frame pointer */
    SCAN_BYTES = 32768,  /* of a large area, only so much is read from each end */
};

/* A block from a heap, a shared mapping, or a call of one of the program's functions. */
struct region {
    uintptr_t start;
    size_t size;      /* 0 for a mapping, whose size we do not know */
    uintptr_t pc;     /* where the block was allocated, or where the function is now */
    uintptr_t frame;  /* the function's frame pointer, or 0 */
    uintptr_t wanted; /* the highest address in it that we look for a way to */
};

static LASTING struct { /* guarded by the console's lock */
    const struct process *process;
    struct region regions[REGIONS_MAX];
    struct {
        uintptr_t address, value;
    } pointers[HOPS_MAX * POINTERS_PER_HOP];
    int region_count, pointer_count;
    int first_region, end_region, pointer_limit; /* of the present hop */
    uintptr_t nearest, ceiling;                  /* for start_of_mapping */
} ways;

static bool is_mapped(uintptr_t address)
{
    return address >= SHARED_WRITABLE && address < SHARED_END;
}

typedef void word_visitor_t(uintptr_t address, uintptr_t value);
typedef void frame_visitor_t(struct region frame, void *context);

static void visit_area(uintptr_t start, uintptr_t end, word_visitor_t *visit)
{
    for (uintptr_t at = ROUND_DOWN(start, 4); at < end;) {
        uintptr_t page_end = ROUND_DOWN(at, PAGE_SIZE) + PAGE_SIZE;
        bool is_near_an_end = page_end - start <= SCAN_BYTES || end - at <= SCAN_BYTES;
        const uintptr_t *word = is_near_an_end ? space_locate(ways.process->space, at) : NULL;

        for (; word && at < end && at < page_end; at += 4, word++)
            if (*word >= PAGE_SIZE)
                visit(at, *word);
        at = page_end;
    }
}

static void visit_frames(frame_visitor_t *visit, void *context)
{
    list_for_each (thread, &ways.process->threads, struct thread, process_link) {
        if (thread->state == THREAD_ENDED)
            continue;
        struct frame_walk walk = backtrace_of(thread);
        uintptr_t start;

        for (int i = 0; i < FRAMES_MAX && backtrace_next_frame(&walk, thread, &start); i++) {
            size_t size = walk.frame + ARGUMENT_BYTES - start;

            if (pc_is_in_program(thread, walk.pc) && size <= USER_LARGE_SLOT)
                visit((struct region){start, size, walk.pc, walk.frame, 0}, context);
        }
    }
}

static void visit_locals(struct region frame, void *visit)
{
    visit_area(frame.start, frame.start + frame.size, visit);
}

/* Those that make the best names come first. */
static void visit_words(word_visitor_t *visit)
{
    const struct address_space *space = ways.process->space;
    const struct kernel_program *program = ways.process->job->program;
    const struct program_header *header = space ? space_locate(space, USER_START) : NULL;

    if (header && header->variables_end <= space->data_end)
        visit_area(space->data_start, header->variables_end, visit);
    else if (program)
        visit_area((uintptr_t)program->data_start, (uintptr_t)program->data_end, visit);
    visit_frames(visit_locals, visit);
    if (space) {
        visit_area(space->data_end, space->heap_end, visit);
        visit_area(SHARED_WRITABLE, SHARED_WRITABLE + 2 * SCAN_BYTES, visit);
    }
}

static void note_if_nearest(uintptr_t address, uintptr_t value)
{
    (void)address;
    if (value > ways.nearest && value <= ways.ceiling)
        ways.nearest = value;
}

/* Mappings begin on pages, and the program has a pointer into any that it uses. If that points
 * past the first page, the true start is lower. */
static uintptr_t start_of_mapping(uintptr_t address)
{
    ways.nearest = 0;
    ways.ceiling = address;
    visit_words(note_if_nearest);
    return ROUND_DOWN(is_mapped(ways.nearest) ? ways.nearest : address, PAGE_SIZE);
}

static void add_region(struct region region, void *address)
{
    int i = 0;

    if (region.size && (uintptr_t)address - region.start >= region.size)
        return;
    while (i < ways.region_count && ways.regions[i].start != region.start)
        i++;
    if (i == REGIONS_MAX)
        return;
    if (i == ways.region_count)
        ways.regions[ways.region_count++] = region;
    if ((uintptr_t)address > ways.regions[i].wanted)
        ways.regions[i].wanted = (uintptr_t)address;
}

static void add_regions_around(uintptr_t address)
{
    struct region region = {0};

    if (is_mapped(address))
        add_region((struct region){.start = start_of_mapping(address)}, (void *)address);
    else if (explore_find_block(ways.process, address, &region.start, &region.size, &region.pc))
        add_region(region, (void *)address);
    else
        visit_frames(add_region, (void *)address);
}

/* A function finds an array of variable length by a pointer in its own frame. Other pointers into
 * a frame add nothing to the names that its variables have. */
static void note_if_pointer(uintptr_t address, uintptr_t value)
{
    for (int i = ways.first_region; i < ways.end_region; i++) {
        const struct region *region = &ways.regions[i];
        bool may_be_its_start = !region->size && value % PAGE_SIZE == 0 && is_mapped(value);

        if ((value >= region->start || may_be_its_start) && value <= region->wanted &&
            (!region->frame || address - region->start < region->size) &&
            ways.pointer_count < ways.pointer_limit) {
            ways.pointers[ways.pointer_count].address = address;
            ways.pointers[ways.pointer_count++].value = value;
        }
    }
}

static void find_ways(const struct process *process, uintptr_t address)
{
    ways.process = process;
    ways.region_count = ways.pointer_count = ways.end_region = 0;
    add_regions_around(address);
    for (int hop = 0; hop < HOPS_MAX && ways.end_region < ways.region_count; hop++) {
        int first_pointer = ways.pointer_count;

        ways.first_region = ways.end_region;
        ways.end_region = ways.region_count;
        ways.pointer_limit = first_pointer + POINTERS_PER_HOP;
        visit_words(note_if_pointer);
        for (int i = first_pointer; i < ways.pointer_count; i++)
            add_regions_around(ways.pointers[i].address);
    }
}

/* A process that has left main has lost its pointers, but a relative may share the memory. */
static void find_ways_in_job(const struct process *process, uintptr_t address)
{
    find_ways(process, address);
    list_for_each (other, &processes, struct process, link)
        if (is_mapped(address) && ways.pointer_count == 0 && other->job == process->job &&
            !other->ended && other->space && other->space->module == process->space->module)
            find_ways(other, address);
}

static void mark_ways(const char *kind, const struct process *process, uintptr_t address,
                      size_t size)
{
    static LASTING char regions[REGIONS_MAX * 48], pointers[ARRAY_SIZE(ways.pointers) * 25];

    regions[0] = pointers[0] = '\0';
    for (int i = 0, used = 0; i < ways.region_count; i++) {
        const struct region *region = &ways.regions[i];

        used += snprintf(regions + used, sizeof regions - used, "%s[%u,%u,%u,%u]", i ? "," : "",
                         region->start, region->size, region->pc, region->frame);
    }
    for (int i = 0, used = 0; i < ways.pointer_count; i++)
        used += snprintf(pointers + used, sizeof pointers - used, "%s[%u,%u]", i ? "," : "",
                         ways.pointers[i].address, ways.pointers[i].value);
    mark(kind, "\"program\":\"%s\",\"address\":%u,\"size\":%u,\"regions\":[%s],\"pointers\":[%s]",
         report_program(process), address, size, regions, pointers);
}

void mark_variable(const char *kind, const struct process *process, uintptr_t address, size_t size)
{
    ways.region_count = ways.pointer_count = 0;
    if (exploring() && process->job) /* then the other threads stand still */
        find_ways_in_job(process, address);
    mark_ways(kind, process, address, size);
}

void report_local(const struct process *process, uintptr_t address, size_t size, uintptr_t pc,
                  uintptr_t frame)
{
    ways.regions[0] = (struct region){address, size, pc, frame, 0};
    ways.region_count = 1;
    ways.pointer_count = 0;
    mark_ways("variable", process, address, size);
    mark_stand_in("at 0x%08x", address);
}

void report_variable(const struct process *process, uintptr_t address, size_t size)
{
    mark_variable("variable", process, address, size);
    mark_stand_in("at 0x%08x", address);
}
