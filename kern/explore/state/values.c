/* Values that decide nothing.
 *
 * A value *matters* if it reaches a branch, an address or a primitive. Nothing is taken to matter
 * until it is seen to. The program's facts say which nodes feed which within a function, and from
 * call to call. What goes through other memory is learned here: all the nodes that use one word, in
 * any run, are put in one class. If what is loaded from a class matters, so does all that is stored
 * into it.
 *
 * Under RULE_ERASES the program makes every value 0 that does not matter. So counts of meals and
 * the numbers of threads tell no states apart, and yet no choice of the program's can change. When
 * an erased value or an idle source turns out to matter, the search starts again. */
#include <posix_calls.h>
#include <state.h>
#include <string.h>

enum {
    WORDS = 1 << 18,   /* that can be told apart; more of them share their classes */
    FIRST_STEPS = 400, /* are taken with nothing erased, to learn much at once */
};

static LASTING struct node {
    int parent; /* in its class; the first is its own */
    bool matters, class_matters;
} * nodes;

static LASTING struct {
    int *words;  /* for each, 0 or a node of its class plus 1 */
    int decided; /* a node of no instruction's: its class matters */
    bool is_ready, is_warm;
} table;

static bool is_erasing;

static bool is_on(void)
{
    return rule_holds(RULE_FOLLOWED) && !steering.rules_are_fixed;
}

static void begin_job(const struct act *act)
{
    (void)act;
    table.is_ready = table.is_warm = false;
}
ON(ACT_JOB, begin_job);

static int class_of(int node)
{
    while (nodes[node].parent != node)
        node = nodes[node].parent = nodes[nodes[node].parent].parent;
    return node;
}

/* These two return whether they have found something new. */
static bool make_matter(int node, bool *must_restart)
{
    if (nodes[node].matters)
        return false;
    nodes[node].matters = true;
    *must_restart |= source_comes_to_matter(node) || is_erasing;
    return true;
}

static bool spread(bool *must_restart)
{
    bool is_new = false;

    for (int node = 0; node < facts.node_count; node++) {
        bool *class_matters = &nodes[class_of(node)].class_matters;

        if ((facts.flags[node] & NODE_LOADS) && nodes[node].matters && !*class_matters)
            is_new = *class_matters = true;
        if ((facts.flags[node] & NODE_STORES) && *class_matters)
            is_new |= make_matter(node, must_restart);
    }
    for (const struct fact *fact = facts.end; fact-- > facts.all;)
        if (fact->kind == FACT_FEEDS && nodes[fact->second - 1].matters)
            is_new |= make_matter((int)fact->first - 1, must_restart);
    return is_new;
}

static bool settle(void)
{
    bool must_restart = false;

    while (spread(&must_restart))
        continue;
    return must_restart;
}

static void prepare(void)
{
    explore_reserve(&nodes, (NODES_MAX + 1) * sizeof *nodes);
    explore_reserve(&table.words, WORDS * sizeof *table.words);
    memset(table.words, 0, WORDS * sizeof *table.words);
    for (int node = 0; node < facts.node_count; node++)
        nodes[node] = (struct node){.parent = node};
    table.decided = facts.node_count;
    nodes[table.decided] = (struct node){table.decided, true, true};
    table.is_ready = true;
}

static void attach(const struct act *act)
{
    bool must_restart = false;

    (void)act;
    table.is_warm |= table.is_ready;
    if (!table.is_ready)
        prepare();
    is_erasing = false;
    for (int node = 0; node < facts.node_count; node++)
        if ((facts.flags[node] & NODE_MATTERS) || (node == NODE_OF_TIME && rule_holds(RULE_TIMED)))
            make_matter(node, &must_restart);
    if (settle() || must_restart)
        run_stop(STOP_RESTART);
    is_erasing = rule_holds(RULE_ERASES) && table.is_warm;
    for (int node = 0; is_erasing && node < facts.node_count; node++)
        if (!nodes[node].matters)
            facts_set(node, NODE_IS_ERASED);
}
ON(ACT_FOLLOWS, attach, .is_wanted = is_on);

static void end_first_steps(const struct act *act)
{
    (void)act;
    if (!table.is_warm && (run.steps > FIRST_STEPS || option_count == 0))
        run_stop(STOP_RESTART);
}

static bool erases(void)
{
    return is_on() && rule_holds(RULE_ERASES);
}
ON(ACT_STEP_ENDS, end_first_steps, .is_wanted = erases);

/* A local variable is the same one wherever its frame is, and shared memory wherever it is mapped.
 */
static int *word_at(const struct actor *actor, uintptr_t address)
{
    struct local local = is_on_a_stack(address) ? local_at(actor, address) : (struct local){0};
    uint32_t key = local.fact ? hash32(local.fact - facts.all, 1) + address / 4 - local.start / 4
                   : is_shared((void *)address)
                       ? hash32(0, physical(address) / PAGE_SIZE) + address % PAGE_SIZE / 4
                       : hash32(1, address / PAGE_SIZE) + address % PAGE_SIZE / 4;

    return &table.words[key % WORDS];
}

static void meet(int *word, int node)
{
    if (*word == node + 1)
        return;
    int own = class_of(node), other = *word ? class_of(*word - 1) : own;

    *word = node + 1;
    if (own == other)
        return;
    bool is_new = nodes[own].class_matters != nodes[other].class_matters;

    nodes[own].parent = other;
    nodes[other].class_matters |= nodes[own].class_matters;
    if (is_new && settle())
        run_stop(STOP_RESTART);
}

/* Most of the library's calls have a node that only loads: what they store is never erased. */
static void learn(const struct act *act)
{
    unsigned flags = act->node >= 0 ? facts.flags[act->node] : NODE_LOADS;
    bool loads = (act->how & ACCESS_READ) && (flags & NODE_LOADS);

    if ((!loads && !((act->how & ACCESS_WRITE) && (flags & NODE_STORES))) ||
        (act->how & (ACCESS_LOCKED | ACCESS_QUIET)) == (ACCESS_LOCKED | ACCESS_QUIET))
        return;
    int node =
        act->node < 0 || nodes[class_of(act->node)].class_matters ? table.decided : act->node;

    for (uintptr_t at = act->address; at < act->address + act->size; at = ROUND_DOWN(at, 4) + 4)
        meet(word_at(act->actor, at), node);
}
ON(ACT_ACCESS, learn, .is_wanted = is_on);

bool value_is_idle(int node)
{
    return node >= 0 && is_erasing && !nodes[node].matters;
}
