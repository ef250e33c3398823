/* Puts the whole machine back as it was at an earlier step, deadlocked threads and all.
 *
 * Every page that a run can change has a mirror, which holds it as it was at the latest snapshot.
 * The processor's dirty bits say which pages may differ from theirs, so going back copies only
 * those. Snapshots form a stack: taking one logs the lines of the mirrors that it overwrites, and
 * dropping it puts them back. */
#include <inside.h>
#include <kernel_program.h>
#include <process.h>
#include <sched.h>
#include <segments.h>
#include <space.h>
#include <x86.h>

enum {
    PAGES = RUN_MEMORY_END / PAGE_SIZE,
    MAPPINGS_MAX = 2 * PAGES,
    SNAPSHOTS_MAX = 1 << 15,
    LINE_SIZE = 128,
    LINES_MAX = 1 << 19,
    PAGE_DIRTY = 1 << 6,

    /* Clearing the dirty bits empties the TLB, which costs more than some needless copying. */
    SNAPSHOTS_PER_CLEARING = 64,
    REMAPPINGS_KEPT = 64,
};

extern char kernel_state_start[], kernel_state_end[];

/* One mapping of a page. Each page has the one at its own address, before any other. */
struct mapping {
    const page_entry_t *directory; /* NULL for a mapping of the kernel's */
    page_entry_t *entry;
    uintptr_t address;
};

struct line {
    char bytes[LINE_SIZE];
    char *at;
} __attribute__((aligned(16)));

struct snapshot {
    uint8_t registers[512]; /* for fxsave */
    void *context[5];       /* for __builtin_setjmp */
    int step, length;
    int mappings, lines, remappings; /* the counts below, as they were */
} __attribute__((aligned(16)));

static LASTING struct page {
    char *mirror;
    int mapping;        /* its first, if it has any */
    unsigned copied_in; /* the latest pass */
} * pages;

static LASTING struct mapping *mappings;
static LASTING page_entry_t **dirty_aliases;
static LASTING char **dirty_pages;
static LASTING struct line *lines;
static LASTING struct snapshot *snapshots;
static LASTING int line_count, snapshot_count;
static LASTING unsigned pass, taken;
static int mapping_count, remappings;

/* The latest addresses whose mappings have changed; 0 for more than one of the running space. */
static uintptr_t remapped[REMAPPINGS_KEPT];

static void add_mapping(const page_entry_t *directory, page_entry_t *entry, uintptr_t address)
{
    if (mapping_count == MAPPINGS_MAX)
        run_stop_at_limit("the memory for snapshots");
    mappings[mapping_count++] = (struct mapping){directory, entry, address};
}

/* Whether the page has been tracked since before there were `count` mappings. */
static bool is_tracked(uintptr_t page, int count)
{
    return page < RUN_MEMORY_END && (unsigned)pages[page / PAGE_SIZE].mapping < (unsigned)count &&
           mappings[pages[page / PAGE_SIZE].mapping].address == page && page != 0;
}

static void track_page(uintptr_t page)
{
    if (is_tracked(page, mapping_count))
        return;
    page_entry_t *entry = paging_entry(kernel_directory, page);

    explore_reserve(&pages[page / PAGE_SIZE].mirror, PAGE_SIZE);
    pages[page / PAGE_SIZE].mapping = mapping_count;
    add_mapping(NULL, entry, page);
    *entry |= PAGE_DIRTY;
}

static void track_range(const void *start, const void *end)
{
    for (uintptr_t at = ROUND_DOWN((uintptr_t)start, PAGE_SIZE); at < (uintptr_t)end;
         at += PAGE_SIZE)
        track_page(at);
}

void snapshot_track_pages(void *first, size_t count)
{
    track_range(first, (char *)first + count * PAGE_SIZE);
}

void explore_pages(void *first, size_t count, bool are_taken)
{
    if (run.job && are_taken) {
        snapshot_track_pages(first, count);
    } else if (run.job) { /* their other mappings go, and the dirty bits with them */
        for (size_t i = 0; i < count; i++)
            *paging_entry(kernel_directory, (uintptr_t)first + i * PAGE_SIZE) |= PAGE_DIRTY;
        uses_forget((uintptr_t)first, count * PAGE_SIZE, NULL, 0);
        remapped[remappings++ % REMAPPINGS_KEPT] = 0;
    }
}

void explore_remapping(const uint32_t *directory, uint32_t *entry, uintptr_t address)
{
    if (!run.job || address < USER_START)
        return;
    if (!*entry)
        add_mapping(directory, entry, ROUND_DOWN(address, PAGE_SIZE));
    remapped[remappings++ % REMAPPINGS_KEPT] =
        this_cpu()->space && this_cpu()->space->directory == directory ? address : 0;
}

bool snapshot_track_stack(const struct thread *thread)
{
    uintptr_t top = ROUND_UP((uintptr_t)thread, KERNEL_STACK_SLOT);

    for (uintptr_t at = top - KERNEL_STACK_SIZE; at < top; at += PAGE_SIZE) {
        page_entry_t *entry = paging_entry(kernel_directory, at);

        if (is_tracked((uintptr_t)entry_page(*entry), mapping_count))
            return false;
        track_page((uintptr_t)entry_page(*entry));
        add_mapping(NULL, entry, at);
    }
    return true;
}

/* A table of a space that has been destroyed may hold anything by now. */
static bool is_in_force(const struct mapping *mapping, const page_entry_t *directory)
{
    return mapping->directory == directory &&
           entry_page(directory[mapping->address / TABLE_SPAN]) ==
               (void *)ROUND_DOWN((uintptr_t)mapping->entry, PAGE_SIZE);
}

static bool is_live(const struct mapping *mapping)
{
    list_for_each (process, &processes, struct process, link) {
        if (process->space && is_in_force(mapping, process->space->directory))
            return true;
    }
    return !mapping->directory;
}

uintptr_t snapshot_next_page(const page_entry_t *directory, int *cursor)
{
    while (*cursor < mapping_count) {
        const struct mapping *mapping = &mappings[(*cursor)++];

        if (mapping->directory && mapping->address < USER_STACKS &&
            is_in_force(mapping, directory) && (*mapping->entry & PAGE_WRITABLE))
            return mapping->address;
    }
    return 0;
}

/* The emulator's cost goes by the number of instructions, so these use the widest. */
#define FOR_EACH_16_BYTES(code) ".irp at, 0, 16, 32, 48, 64, 80, 96, 112\n" code "\n.endr\n"

ALWAYS_INLINE void copy_line(void *to, const void *from)
{
    __asm__ volatile(FOR_EACH_16_BYTES("movaps \\at(%1), %%xmm0; movaps %%xmm0, \\at(%0)")
                     :
                     : "r"(to), "r"(from)
                     : "memory");
}

ALWAYS_INLINE bool lines_differ(const void *one, const void *other)
{
    uint32_t equal_bytes;

    __asm__ volatile(
        "pcmpeqd %%xmm1, %%xmm1\n" FOR_EACH_16_BYTES(
            "movaps \\at(%1), %%xmm0; pcmpeqd \\at(%2), %%xmm0; pand %%xmm0, %%xmm1") "pmovmskb "
                                                                                      "%%xmm1, %0"
        : "=r"(equal_bytes)
        : "r"(one), "r"(other)
        : "memory");
    return equal_bytes != 0xffff;
}

static void copy_page(char *to, const char *from)
{
#pragma GCC unroll 4
    for (int at = 0; at < PAGE_SIZE; at += LINE_SIZE)
        copy_line(to + at, from + at);
}

static void log_changes(char *page, char *mirror)
{
    for (int at = 0; at < PAGE_SIZE; at += LINE_SIZE) {
        if (lines_differ(page + at, mirror + at)) {
            lines[line_count].at = page + at;
            copy_line(lines[line_count++].bytes, mirror + at);
            copy_line(mirror + at, page + at);
        }
    }
}

/* The page that the mapping maps, if it is dirty and has not had its turn in this pass; or NULL. */
ALWAYS_INLINE char *next_to_copy(const struct mapping *mapping, int count)
{
    uintptr_t page = (uintptr_t)entry_page(*mapping->entry);

    if (!(*mapping->entry & PAGE_DIRTY) || !is_tracked(page, count) ||
        pages[page / PAGE_SIZE].copied_in == pass)
        return NULL;
    pages[page / PAGE_SIZE].copied_in = pass;
    return (char *)page;
}

static void flush_tlb(void)
{
    write_cr3(this_cpu()->space ? this_cpu()->space->directory : kernel_directory);
}

static void update_mirrors(int old_mappings, bool clears)
{
    pass++;
    for (const struct mapping *mapping = mappings; mapping < mappings + mapping_count; mapping++) {
        char *page = next_to_copy(mapping, mapping_count);

        if (page && is_tracked((uintptr_t)page, old_mappings))
            log_changes(page, pages[(uintptr_t)page / PAGE_SIZE].mirror);
        else if (page)
            copy_page(pages[(uintptr_t)page / PAGE_SIZE].mirror, page);
    }
    if (!clears)
        return;
    /* A mirror of a page table may keep a dirty bit that is cleared here, which does no harm. */
    for (const struct mapping *mapping = mappings + mapping_count; mapping-- > mappings;)
        if ((*mapping->entry & PAGE_DIRTY) && is_live(mapping))
            *mapping->entry &= ~PAGE_DIRTY;
    flush_tlb();
}

__attribute__((noinline)) bool snapshot_take(void)
{
    if (snapshot_count == SNAPSHOTS_MAX ||
        (snapshot_count > 0 &&
         line_count + snapshots[snapshot_count - 1].mappings * (PAGE_SIZE / LINE_SIZE) > LINES_MAX))
        return false;
    struct snapshot *snapshot = &snapshots[snapshot_count++];

    snapshot->step = snapshot_count > 1 ? run.steps : -1;
    snapshot->length = run.length;
    snapshot->mappings = mapping_count;
    snapshot->lines = line_count;
    snapshot->remappings = remappings;
    __asm__ volatile("fxsave %0" : "=m"(snapshot->registers));
    if (__builtin_setjmp(snapshot->context) != 0)
        return true;
    update_mirrors(snapshot > snapshots ? snapshot[-1].mappings : 0,
                   snapshot_count <= 2 || ++taken % SNAPSHOTS_PER_CLEARING == 0);
    __asm__ volatile("fxrstor %0" : : "m"(snapshot->registers));
    return false;
}

void snapshot_start(const struct job *job)
{
    explore_reserve(&pages, PAGES * sizeof *pages);
    explore_reserve(&mappings, MAPPINGS_MAX * sizeof *mappings);
    explore_reserve(&dirty_pages, PAGES * sizeof *dirty_pages);
    explore_reserve(&dirty_aliases, MAPPINGS_MAX * sizeof *dirty_aliases);
    explore_reserve(&snapshots, SNAPSHOTS_MAX * sizeof *snapshots);
    explore_reserve(&lines, LINES_MAX * sizeof *lines);
    mapping_count = line_count = snapshot_count = 0;
    track_range(kernel_state_start, kernel_state_end);
    if (job->program)
        track_range(job->program->data_start, job->program->data_end);
    snapshot_track_stack(current);
    snapshot_take();
}

int snapshot_length(void)
{
    return snapshots[snapshot_count - 1].length;
}

static void drop_latest(void)
{
    for (int first = snapshots[--snapshot_count].lines; line_count > first;) {
        const struct line *line = &lines[--line_count];
        uintptr_t at = (uintptr_t)line->at;

        copy_line(line->at, line->bytes);
        copy_line(pages[at / PAGE_SIZE].mirror + at % PAGE_SIZE, line->bytes);
    }
}

/* Emptying the TLB costs the emulator as much as a short run does, so a few pages go one by one.
 * Returns false if that will not do. */
static bool forget_remappings(int first)
{
    if (remappings - first > REMAPPINGS_KEPT)
        return false;
    for (int i = first; i < remappings; i++) {
        if (!remapped[i % REMAPPINGS_KEPT])
            return false;
        __asm__ volatile("invlpg (%0)" : : "r"(remapped[i % REMAPPINGS_KEPT]) : "memory");
    }
    return true;
}

void snapshot_resume(int step)
{
    struct snapshot *target = &snapshots[snapshot_count - 1];
    struct cpu *cpu = this_cpu();
    const struct address_space *loaded = cpu->space;
    int count = mapping_count, alias_count = 0, copy_count = 0;

    while (target->step > step)
        target--;
    bool is_remapped = !forget_remappings(target->remappings);
    if (is_remapped && loaded) /* its directory may be about to go */
        write_cr3(kernel_directory);

    /* First the lists, since copying a page table changes its dirty bits. */
    pass++;
    for (const struct mapping *mapping = mappings, *end = mapping + count; mapping < end;
         mapping++) {
        if (likely(!(*mapping->entry & PAGE_DIRTY)))
            continue;
        if ((dirty_pages[copy_count] = next_to_copy(mapping, target->mappings)))
            copy_count++;
        if (!is_remapped && mapping->directory && mapping < mappings + target->mappings &&
            is_live(mapping))
            dirty_aliases[alias_count++] = mapping->entry;
    }
    for (char **page = dirty_pages; copy_count-- > 0; page++)
        copy_page(*page, pages[(uintptr_t)*page / PAGE_SIZE].mirror);
    while (target < &snapshots[snapshot_count - 1])
        drop_latest();

    /* The TLB remembers that these are dirty, and so would not say it again. */
    while (alias_count-- > 0)
        if ((*dirty_aliases[alias_count] & (PAGE_PRESENT | PAGE_DIRTY)) == PAGE_PRESENT)
            *dirty_aliases[alias_count] |= PAGE_DIRTY;
    if (is_remapped ? cpu->space != NULL : cpu->space != loaded)
        flush_tlb();
    if (cpu->thread->space)
        segments_set_thread(cpu, (uintptr_t)cpu->thread, cpu->thread->thread_pointer);
    __asm__ volatile("fxrstor %0" : : "m"(target->registers));
    __builtin_longjmp(target->context, 1);
}
