#include <act.h>
#include <assert.h>
#include <rules.h>

extern const struct listener explore_listeners_start[], explore_listeners_end[]; /* kernel.ld */

LASTING unsigned rules;

LASTING const struct listener *listeners[ACT_KINDS][LISTENERS_PER_KIND + 1];

void tell_job(const struct job *job)
{
    for (const struct listener *each = explore_listeners_start; each < explore_listeners_end;
         each++)
        if (each->kind == ACT_JOB)
            each->hear(&(struct act){.job = job});
}

void listeners_choose(void)
{
    for (enum act_kind kind = ACT_JOB + 1; kind < ACT_KINDS; kind++) {
        const struct listener **next = listeners[kind];

        for (const struct listener *each = explore_listeners_start; each < explore_listeners_end;
             each++) {
            if (each->kind == kind && (!each->is_wanted || each->is_wanted())) {
                assert(next < listeners[kind] + LISTENERS_PER_KIND);
                *next++ = each;
            }
        }
        *next = NULL;
    }
}

void tell_made(enum act_kind kind, struct actor *actor, uint32_t how, const void *what,
               uintptr_t address, size_t size, uintptr_t pc)
{
    tell_act(kind, &(struct act){actor, how, 0, address, pc, size, -1, what, (void *)what, {NULL}});
}
