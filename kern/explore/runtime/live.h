/* The words that can still have an effect. */
#pragma once

#include <defs.h>

struct address_space;
struct process;
struct thread;

/* Takes `count` words, which are at `address` for the thread and at `words` for the kernel. */
typedef void live_visitor_t(void *context, uintptr_t address, const uint32_t *words, size_t count);

/* All that a process can reach; and then its parts. */
void live_process(const struct process *process, live_visitor_t *visit, void *context);
void live_pages(const struct address_space *space, const struct process *process,
                live_visitor_t *visit, void *context);
void live_kernel_memory(live_visitor_t *visit, void *context);
void live_user_stack(const struct thread *thread, live_visitor_t *visit, void *context);
void live_kernel_stack(const struct thread *thread, uintptr_t frame, live_visitor_t *visit,
                       void *context);

/* Visitors that add to the uint64_t at `context`, so the order of the ranges makes no difference.
 * The second goes through live_without_notes. */
live_visitor_t live_hash, live_kernel_hash;

/* Visits the kernel's words less the end of each sync_object_t, which is only for reports. */
void live_without_notes(live_visitor_t *visit, void *context, uintptr_t address,
                        const uint32_t *words, size_t count);

/* A hash of which blocks are freed, and not yet given back to their heaps. */
uint64_t heap_hash(void);
