#include "harness.h"
#include "../common/actor.h"

#include <format.h>
#include <memory.h>
#include <string.h>

enum { SLOTS, PRODUCERS, CONSUMERS, ITEMS };
enum { THREADS_OF_A_KIND_MAX = 16, ITEMS_MAX = 10000 };

static const struct buffer *buffer;

/* Each thread writes only its own row. */
static struct {
    int made[THREADS_OF_A_KIND_MAX];                               /* by each producer */
    int last_taken[THREADS_OF_A_KIND_MAX];                         /* by each consumer */
    uint16_t newest[THREADS_OF_A_KIND_MAX][THREADS_OF_A_KIND_MAX]; /* by consumer, then producer */
} record;

/* While the crowd runs: a bit for each item, set when it is taken. */
static uint32_t *taken;

static void set_up(void)
{
    buffer = container_of(trial.solution, struct buffer, solution);
    memset(&record, 0, sizeof record);
    ring_init(trial.sizes[SLOTS]);
    buffer->init(trial.sizes[SLOTS], trial.discipline);
}

int item_in_hand(const struct role *role, int index)
{
    return role == &producer ? index * ITEM_SCALE + record.made[index] : record.last_taken[index];
}

static void produce(int index)
{
    record.made[index]++;
    buffer->put(item_in_hand(&producer, index));
}

/* As many items are taken as are put, so if each is real and none comes twice, none is lost.
 * Whichever of two takers comes second notices, so the explorer need not try both orders. */
UNTRACKED static void tick_off(int item)
{
    int maker = item_producer(item), number = item_number(item);

    expect(item > 0 && maker < THREADS_OF_A_KIND_MAX && number > 0 && number <= record.made[maker],
           "take returned %d, which nobody has put", item);
    if (taken) {
        int place = maker * trial.sizes[ITEMS] + number - 1;
        uint32_t bit = 1U << place % 32;

        expect(!(__atomic_fetch_or(&taken[place / 32], bit, __ATOMIC_RELAXED) & bit),
               "item %d of producer %d was taken twice", number, maker);
    }
}

static void consume(int index)
{
    int item = buffer->take();

    tick_off(item);
    uint16_t *newest = &record.newest[index][item_producer(item)];
    expect(item_number(item) > *newest, "consumer %d took item %d of producer %d after item %d",
           index, item_number(item), item_producer(item), *newest);
    *newest = item_number(item);
    record.last_taken[index] = item;
}

/* The producers start fast and tire, so the buffer first fills and then runs dry. */
const struct role producer = {
    .name = "producer",
    .enter = produce,
    .resting = "works",
    .waiting = "needs a slot",
    .inside = "has put",
    .early_rest = 15,
    .late_rest = 190,
    .stay = 25,
};

const struct role consumer = {
    .name = "consumer",
    .enter = consume,
    .resting = "rests",
    .waiting = "needs an item",
    .inside = "has taken",
    .early_rest = 200,
    .late_rest = 10,
    .stay = 40,
};

/* One put or take that has no reason to wait. */
static void stage_at_once(const struct role *role, int held)
{
    struct actor actor;

    actor_arrive(&actor, role, 0);
    expect(actor_is_inside(&actor), "a %s has to wait with %d of %d slots full", role->name, held,
           trial.sizes[SLOTS]);
    actors_dismiss(&actor, 1);
}

/* Two threads must wait, while the buffer holds `held` items. Each turn of the other role then
 * releases just one of them. */
static void stage_two_waiters(const struct role *role, const struct role *other, int held)
{
    struct actor waiters[2];

    for (int i = 0; i < 2; i++)
        actor_arrive(&waiters[i], role, 1 + i);
    for (int turns = 0; turns <= 2; turns++) {
        int released = actor_is_inside(&waiters[0]) + actor_is_inside(&waiters[1]);

        expect(released == turns,
               "with %d of %d slots full, %d %ss let %d of 2 waiting %ss through", held,
               trial.sizes[SLOTS], turns, other->name, released, role->name);
        if (turns < 2)
            stage_at_once(other, held);
    }
    actors_dismiss(waiters, 2);
}

void buffer_holds_its_capacity(void)
{
    int slots = trial.sizes[SLOTS];

    for (int held = 0; held < slots; held++)
        stage_at_once(&producer, held);
    stage_two_waiters(&producer, &consumer, slots);
    for (int held = slots; held > 0; held--)
        stage_at_once(&consumer, held);
}

void takers_wait_for_items(void)
{
    stage_two_waiters(&consumer, &producer, 0);
}

void every_item_arrives(void)
{
    int items = trial.sizes[PRODUCERS] * trial.sizes[ITEMS];
    struct group groups[] = {{&producer, trial.sizes[PRODUCERS], items},
                             {&consumer, trial.sizes[CONSUMERS], items}};

    taken = memory_alloc((items / 32 + 1) * sizeof *taken);
    expect(taken, "no memory to keep track of %d items", items);
    crowd_run(groups, ARRAY_SIZE(groups), draw_buffer);
    memory_free(taken);
    taken = NULL;
    snprintf(trial.summary, sizeof trial.summary, "%d items, each once and in order", items);
}

const struct classic producer_consumer = {
    .name = "producer_consumer",
    .solutions = {&buffer_with_semaphores.solution, &buffer_with_monitor.solution},
    .sizes = {[SLOTS] = {"slots", 1, SLOTS_MAX, 8, {4, 5, 1}},
              [PRODUCERS] = {"producers", 1, THREADS_OF_A_KIND_MAX, 4, {3, 2, 2}},
              [CONSUMERS] = {"consumers", 1, THREADS_OF_A_KIND_MAX, 4, {2, 2, 1}},
              [ITEMS] = {"items", 1, ITEMS_MAX, 99, {20, 8, 1}}},
    .set_up = set_up,
    .staged = {buffer_holds_its_capacity, takers_wait_for_items},
    .crowd = every_item_arrives,
};
