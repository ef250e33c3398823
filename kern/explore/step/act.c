#include <act.h>
#include <assert.h>
#include <rules.h>

enum { LISTENERS_PER_KIND = 15 };

extern const struct listener explore_listeners_start[], explore_listeners_end[]; /* kernel.ld */

LASTING unsigned rules;

/* Each row ends with NULL. */
static LASTING const struct listener *chosen[ACT_KINDS][LISTENERS_PER_KIND + 1];

void tell_job(const struct job *job)
{
    for (const struct listener *each = explore_listeners_start; each < explore_listeners_end;
         each++)
        if (each->kind == ACT_JOB)
            each->hear(&(struct act){.job = job});
}

void listeners_choose(void)
{
    for (enum act_kind kind = 0; kind < ACT_KINDS; kind++) {
        const struct listener **next = chosen[kind];

        for (const struct listener *each = explore_listeners_start; each < explore_listeners_end;
             each++) {
            if (each->kind == kind && (!each->is_wanted || each->is_wanted())) {
                assert(next < chosen[kind] + LISTENERS_PER_KIND);
                *next++ = each;
            }
        }
        *next = NULL;
    }
}

void tell_act(enum act_kind kind, const struct act *act)
{
    for (const struct listener **each = chosen[kind]; *each; each++)
        if (!(*each)->only || ((*each)->only & act->how))
            (*each)->hear(act);
}

void tell(enum act_kind kind, struct actor *actor, uint32_t how)
{
    if (chosen[kind][0])
        tell_act(kind, &(struct act){.actor = actor, .how = how});
}

void tell_words(struct actor *actor, const char *words)
{
    if (chosen[ACT_WORDS][0])
        tell_act(ACT_WORDS, &(struct act){.actor = actor, .words = words});
}

void tell_memory(enum act_kind kind, struct actor *actor, uint32_t how, uintptr_t address,
                 size_t size, uintptr_t pc)
{
    if (chosen[kind][0])
        tell_act(kind, &(struct act){actor, how, .address = address, .size = size, .pc = pc});
}

void tell_object(enum act_kind kind, struct actor *actor, uint32_t how, const void *object,
                 uintptr_t address)
{
    if (chosen[kind][0])
        tell_act(kind, &(struct act){actor, how, .address = address, .object = (void *)object});
}
