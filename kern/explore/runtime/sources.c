/* The calls of a followed program that bring in values from outside: random numbers, the time, the
 * ids of threads and of children.
 *
 * A source is *idle* until its values are seen to decide something. An idle one is no step, and
 * gives no caveat. A draw that matters is *thrown* if its outcomes are known: they are all options.
 * The plan's key `sources` has, for each one that is not idle, twice its place among the program's
 * sources, plus 1 if it is thrown. In a replay without that key, none is idle. */
#include <inside.h>
#include <plan.h>

enum {
    FACES_MAX = 255,
    SET_UPS_MAX = 4096, /* that the dice may give before there is a second thread */
    SERIES = 16,
};

static LASTING struct source {
    uint8_t state, face_count;
    const struct fact *faces;
} * sources;
static LASTING bool are_known;

static unsigned set_ups = 1, series;
static bool has_drawn;

ACTOR_PART(uint32_t, throws_by)

static void begin_job(const struct act *act)
{
    (void)act;
    explore_reserve(&sources, NODES_MAX * sizeof *sources);
    are_known = false;
}
ON(ACT_JOB, begin_job);

static enum source_state state_in_plan(uint32_t place, int node)
{
    const char *text = plan_text(run.job, "sources");

    if (!text && steering.rules_are_fixed)
        return facts.flags[node] & NODE_DIE ? SOURCE_THROWN : SOURCE_MATTERS;
    for (uint32_t number; next_number(&text, &number);)
        if (number / 2 == place)
            return SOURCE_MATTERS + number % 2;
    return SOURCE_IDLE;
}

static void find_sources(void)
{
    uint32_t place = 0;

    for (int node = 0; node < facts.node_count; node++)
        sources[node] = (struct source){.state = NO_SOURCE};
    for (const struct fact *fact = facts.all; fact < facts.end; fact++) {
        struct source *source = &sources[fact->first - 1];

        if (fact->kind == FACT_SOURCE)
            source->state = state_in_plan(place++, (int)fact->first - 1);
        if (fact->kind == FACT_FACE && source->face_count < FACES_MAX && !source->face_count++)
            source->faces = fact;
    }
    are_known = true;
}

void sources_attach(void)
{
    if (!are_known)
        find_sources();
    for (int node = 0; node < facts.node_count; node++)
        if (sources[node].state == SOURCE_IDLE || sources[node].state == SOURCE_THROWN)
            facts_set(node, sources[node].state == SOURCE_IDLE ? NODE_IS_IDLE : NODE_IS_THROWN);
}

enum source_state source_state(int node)
{
    return node >= 0 && are_known ? sources[node].state : NO_SOURCE;
}

bool source_comes_to_matter(int node)
{
    if (source_state(node) != SOURCE_IDLE)
        return false;
    sources[node].state = facts.flags[node] & NODE_DIE ? SOURCE_THROWN : SOURCE_MATTERS;
    return true;
}

bool source_is_idle(const struct actor *actor)
{
    return port_of(actor) &&
           source_state(facts_node_after(port_of(actor)->context.caller)) == SOURCE_IDLE;
}

/* The natural outcome varies, or a loop that draws until it gets another would never end. But a
 * search of states needs each option to mean the same whenever it comes to one. */
void source_throw(struct actor *actor, const struct log_entry *entry)
{
    int node = facts_node_after(entry->pc + MARK_SIZE);

    if (source_state(node) != SOURCE_THROWN)
        return;
    const struct source *die = &sources[node];
    uint32_t ways = die->face_count ?: entry->value;

    if (!run_has_threads() && ways <= FACES_MAX && set_ups <= SET_UPS_MAX)
        set_ups *= ways ?: 1;
    if ((ways > FACES_MAX || set_ups > SET_UPS_MAX) && !steering.rules_are_fixed) {
        sources[node].state = SOURCE_MATTERS; /* so it gets a series, and a caveat */
        run_stop(STOP_RESTART);
    }
    ways = ways - 1 < FACES_MAX ? ways : 1;
    uint32_t face = gate_choose(actor, (int)ways, entry->pc);

    has_drawn = true;
    run.has_odd_throw |= face > 0;
    if (!rule_holds(RULE_WHOLE_STATES))
        face = (face + hash32(hash32(actor->index, ++*throws_by(actor)), 1) / 16) % ways;
    port_of(actor)->result = die->face_count ? die->faces[face].second : face;
    tell_memory(ACT_THROWS, actor, port_of(actor)->result, 0, 0, entry->pc);
}

/* A program that gives the same seed again may rely on getting the same numbers again. Then each of
 * its draws must come from one series. */
void source_seeds(const struct log_entry *entry)
{
    int seeding = facts_node_after(entry->pc);
    bool is_new = false;

    if (!has_drawn || seeding < 0 || !(facts.flags[seeding] & NODE_FIXED_SEED) ||
        steering.rules_are_fixed)
        return;
    for (int node = 0; node < facts.node_count; node++) {
        if ((facts.flags[node] & NODE_DRAWS) && sources[node].state != NO_SOURCE) {
            is_new |= sources[node].state != SOURCE_MATTERS;
            sources[node].state = SOURCE_MATTERS;
        }
    }
    if (is_new)
        run_stop(STOP_RESTART);
}

/* With such a draw there can be no proof, so the searches for one keep to the first series. */
int source_series(struct actor *actor, uintptr_t pc)
{
    if (!(run.oddities & ODD_SERIES) && !rule_holds(RULE_WHOLE_STATES | RULE_GATHERS)) {
        run.oddities |= ODD_SERIES;
        series = gate_choose(actor, SERIES, pc);
        run.has_odd_throw |= series > 0;
    }
    has_drawn = true;
    return (int)series;
}
