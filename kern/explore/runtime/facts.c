/* What a followed program tells of itself. It could write anything there, so the facts are copied
 * and checked when the job's first program attaches. Any other that it starts is not followed. */
#include <inside.h>
#include <process.h>
#include <space.h>
#include <string.h>
#include <user_memory.h>

enum { FACTS_MAX = 4 * NODES_MAX };

LASTING struct facts facts;

static LASTING struct {
    const struct module *module;
    uintptr_t nodes, text_end;
    struct fact *facts;
    uint16_t *flags;
    const struct fact **globals; /* by address */
    int global_count;
} program;

static void begin_job(const struct act *act)
{
    (void)act;
    program.module = NULL;
    facts = (struct facts){0};
}
ON(ACT_JOB, begin_job);

/* Plus 1; or 0 if the address is no node's, as when it is that of a function of the library's. */
static uint32_t number_of(uintptr_t address)
{
    return address - program.nodes < (uintptr_t)facts.node_count ? address - program.nodes + 1 : 0;
}

static void add_global(const struct fact *fact)
{
    int place = program.global_count++;

    for (; place > 0 && program.globals[place - 1]->first > fact->first; place--)
        program.globals[place] = program.globals[place - 1];
    program.globals[place] = fact;
}

static void digest(struct fact *fact)
{
    if (fact->kind == FACT_GLOBAL) {
        add_global(fact);
        return;
    }
    fact->first = number_of(fact->first);
    if (fact->kind == FACT_FEEDS)
        fact->second = fact->second ? number_of(fact->second + fact->third) : 0;
    if (!fact->first || (fact->kind == FACT_FEEDS && !fact->second) ||
        ((fact->kind == FACT_SOURCE || fact->kind == FACT_UNLESS) && fact->second) ||
        (fact->kind == FACT_FRAME && fact->third >= (uint32_t)(facts.end - fact)))
        fact->kind = 0;
    else if (fact->kind == FACT_NODE || fact->kind == FACT_UNLESS)
        program.flags[fact->first - 1] |= fact->kind == FACT_NODE ? fact->second : NODE_MATTERS;
}

static void read_facts(const struct port *port)
{
    size_t count = port->facts_end - port->facts, nodes = port->nodes_end - port->nodes;

    program.module = current->space->module;
    explore_reserve(&program.facts, FACTS_MAX * sizeof *program.facts);
    explore_reserve(&program.globals, FACTS_MAX * sizeof *program.globals);
    explore_reserve(&program.flags, NODES_MAX * sizeof *program.flags);
    if (count == 0)
        return;
    if (count > FACTS_MAX || nodes > NODES_MAX || nodes == 0 ||
        user_copy_in(program.facts, (uintptr_t)port->facts, count * sizeof *port->facts) != 0)
        run_stop_at_limit("the size of a program");
    facts = (struct facts){program.facts, program.facts + count, (int)nodes, program.flags};
    program.nodes = (uintptr_t)port->nodes;
    program.text_end = (uintptr_t)port->facts;
    program.global_count = 0;
    memset(program.flags, 0, nodes * sizeof *program.flags);
    for (size_t i = 0; i < count; i++)
        digest(&program.facts[i]);
    rules |= RULE_FOLLOWED;
    listeners_choose();
}

void facts_attach(struct port *port)
{
    if (!program.module)
        read_facts(port);
    if (!facts.all || current->space->module != program.module ||
        user_readable(USER_START, program.text_end - USER_START) != 0 ||
        user_writable(program.nodes, facts.node_count) != 0)
        return;
    port->is_followed = true;
    port->unset = memory_is_checked() ? UNSET_WORD : 0;
    sources_attach();
    tell(ACT_FOLLOWS, acting(), 0);
}

int facts_node_after(uintptr_t pc)
{
    const uint8_t *mark = (const uint8_t *)pc + 1;
    uintptr_t node;

    if (!facts.all || pc < USER_START || pc >= program.text_end - MARK_SIZE || !current->space ||
        current->space->module != program.module || mark[0] != 0x0f || mark[2] != MARK_NODE)
        return -1;
    __builtin_memcpy(&node, mark + 3, sizeof node);
    return (int)number_of(node) - 1;
}

void facts_set(int node, uint8_t bit)
{
    ((uint8_t *)program.nodes)[node] |= bit;
}

const struct fact *facts_global_below(uintptr_t address)
{
    int low = 0, high = current->space->module == program.module ? program.global_count : 0;

    while (low < high) {
        int middle = (low + high) / 2;

        if (program.globals[middle]->first <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 ? program.globals[low - 1] : NULL;
}
