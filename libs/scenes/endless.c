/* Prints the scenes that look for starvation. */
#include <scenes/moves.h>

static bool takes_a_hold(const struct repertoire *repertoire, int kind)
{
    const struct spec *spec = repertoire->subject->spec;

    return spec->calls[kind].takes && (kinds_named(spec, repertoire->calls) >> kind & 1);
}

/* The moves from `regulars` on are printed as a second act. */
static void print_endless(const struct repertoire *repertoire, const char *form,
                          const struct act *act, int regulars)
{
    struct act first = *act, second = {0};

    while (regulars + second.count < act->count) {
        second.moves[second.count] = act->moves[regulars + second.count];
        second.count++;
    }
    first.count = regulars;
    script_print_size(repertoire, repertoire->small);
    if (act->count > repertoire->threads + 1)
        cprintf(" threads=%d", act->count);
    cprintf(" %s", form);
    script_print_act(repertoire->subject->spec, &first);
    script_print_act(repertoire->subject->spec, &second);
    cprintf("\n");
}

static bool is_in_order(const struct act *act, int from, int to)
{
    while (from + 1 < to && act->moves[from].kind <= act->moves[from + 1].kind)
        from++;
    return from + 1 >= to;
}

static bool is_alike(const struct act *act, int from, int to)
{
    return is_in_order(act, from, to) && act->moves[from].kind == act->moves[to - 1].kind;
}

/* Goes through every way to give each thread a call, up to one thread more than the repertoire's.
 * Threads that are all set going at once can be in any order, so one order is enough for them.
 * Each `forever` is a long search, so visitors join only two kinds of them: one visitor among mixed
 * regulars, and two against regulars who could keep them out together. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than an act is long */
static void print_endless_scenes(const struct repertoire *repertoire, struct act *act)
{
    const struct spec *spec = repertoire->subject->spec;
    int count = act->count, threads = repertoire->threads;

    if (count == threads && is_in_order(act, 0, count))
        print_endless(repertoire, "forever", act, count);
    if (count == threads && count > 2 && is_in_order(act, 0, count - 1) &&
        !is_alike(act, 0, count - 1))
        print_endless(repertoire, "forever", act, count - 1);
    if (count == threads + 1 && count > 2 && is_alike(act, 0, count - 2) &&
        is_alike(act, count - 2, count) && !is_alike(act, 0, count))
        print_endless(repertoire, "forever", act, count - 2);
    if (count > 2 && is_alike(act, 0, 2))
        print_endless(repertoire, "relay", act, 2);
    if (count == ACT_MAX || count == (spec->seated ? repertoire->small : threads + 1))
        return;
    for (int kind = 0; spec->calls[kind].name; kind++) {
        if (takes_a_hold(repertoire, kind)) {
            act->moves[act->count++] = (struct move){CALL, count, kind, PATIENT};
            print_endless_scenes(repertoire, act);
            act->count--;
        }
    }
}

/* Larger relays: many rivals and one visitor, and two rivals and many visitors. */
static void print_crowded_relays(const struct repertoire *repertoire, int rival, int visitor)
{
    int most = repertoire->crowd < ACT_MAX ? repertoire->crowd : ACT_MAX;

    for (int count = repertoire->threads + 2; count <= most; count++) {
        for (int many = 0; many < 2; many++) {
            int rivals = many ? count - 1 : 2;
            struct act act = {count, {{0}}};

            for (int who = 0; who < count; who++)
                act.moves[who] = (struct move){CALL, who, who < rivals ? rival : visitor, PATIENT};
            print_endless(repertoire, "relay", &act, rivals);
        }
    }
}

void endless_print(const struct repertoire *repertoire)
{
    const struct spec *spec = repertoire->subject->spec;

    print_endless_scenes(repertoire, &(struct act){0});
    for (int rival = 0; spec->calls[rival].name && !spec->seated; rival++)
        for (int visitor = 0; spec->calls[visitor].name; visitor++)
            if (takes_a_hold(repertoire, rival) && takes_a_hold(repertoire, visitor))
                print_crowded_relays(repertoire, rival, visitor);
}
