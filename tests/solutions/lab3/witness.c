/* An argument is SOLUTION:SCENE, as in fair_monitor:writer_stream. */
/* Built with: ../../../user/classics/philosophers/with_semaphores.c */
/* Built with: ../../../user/classics/philosophers/with_monitor.c */
/* Built with: ../../../user/classics/producer_consumer/with_semaphores.c */
/* Built with: ../../../user/classics/producer_consumer/with_monitor.c */
/* Built with: ../../../user/classics/producer_consumer/ring.c */
/* Built with: ../../../user/classics/readers_writers/with_semaphores.c */
/* Built with: ../../../user/classics/readers_writers/with_monitor.c */
/* Built with: ../../../user/classics/readers_writers/fair_with_semaphores.c */
/* Built with: ../../../user/classics/readers_writers/fair_with_monitor.c */
#include "../witness.h"

#include "../../../user/classics/philosophers/dining.h"
#include "../../../user/classics/producer_consumer/buffer.h"
#include "../../../user/classics/readers_writers/room.h"

struct trial trial; /* ring.c needs these two */
void crowd_stumble(void);
void crowd_stumble(void)
{
}

static const struct dining *dining;
static const struct buffer *buffer;
static const struct room *room;
static int text;

static int dine(call_t *self)
{
    dining->pick_up(self->arg);
    stay(self);
    dining->put_down(self->arg);
    return 0;
}

static int snack(call_t *self)
{
    dining->pick_up(self->arg);
    text++;
    dining->put_down(self->arg);
    return 0;
}

static int put(call_t *self)
{
    buffer->put(self->arg);
    return 0;
}

static int take(call_t *self)
{
    return buffer->take();
}

static int reader(call_t *self)
{
    room->start_read();
    stay(self);
    room->end_read();
    return 0;
}

static int writer(call_t *self)
{
    room->start_write();
    stay(self);
    room->end_write();
    return 0;
}

static int glance(call_t *self)
{
    room->start_read();
    int seen = text;
    room->end_read();
    return seen;
}

static void open_buffer(int slots)
{
    ring_init(slots);
    buffer->init(slots, SIGNAL_URGENT);
}

static void end(const struct solution *solution)
{
    dismiss_all();
    solution->destroy();
}

static void scene_table_race(void)
{
    dining->init(2, SIGNAL_URGENT);
    launch(snack, 0);
    snack(&(call_t){.arg = 1});
    join_all();
}

static void scene_far_seats(void)
{
    dining->init(8, SIGNAL_URGENT);
    call_t *eater = arrive(dine, 2), *neighbour = arrive(dine, 1);
    assert(blocked(neighbour) && arrive(dine, 5)->inside);
    dismiss(eater);
    assert(neighbour->inside);
    end(&dining->solution);
}

static void scene_both_sides(void)
{
    dining->init(8, SIGNAL_URGENT);
    call_t *one = arrive(dine, 1), *three = arrive(dine, 3), *two = arrive(dine, 2),
           *four = arrive(dine, 4);
    dismiss(three);
    assert(one->inside && !two->inside && four->inside);
    end(&dining->solution);
}

static void scene_big_table(void)
{
    dining->init(SEATS_MAX, SIGNAL_URGENT);
    assert(arrive(dine, 1)->inside && arrive(dine, 34)->inside);
    end(&dining->solution);
}

static void scene_capacity(void)
{
    open_buffer(3);
    for (int i = 1; i <= 3; i++)
        buffer->put(i);
    call_t *late = arrive(put, 4);
    assert(blocked(late) && buffer->take() == 1 && returned(late, 0));
    for (int i = 2; i <= 4; i++)
        assert(buffer->take() == i);
    end(&buffer->solution);
}

static void scene_fresh_start(void)
{
    open_buffer(2);
    buffer->put(1);
    end(&buffer->solution);
    open_buffer(2);
    assert(blocked(arrive(take, 0)));
    buffer->put(2);
    end(&buffer->solution);
}

static void scene_buffer_race(void)
{
    open_buffer(2);
    buffer->put(1);
    buffer->put(2);
    launch(take, 0);
    launch(take, 0);
    buffer->put(3);
    join_all();
}

static void scene_after_a_writer(void)
{
    room->init(SIGNAL_URGENT);
    call_t *first = arrive(writer, 0), *a = arrive(reader, 0), *b = arrive(reader, 0),
           *next = arrive(writer, 0);
    assert(blocked(a) && blocked(b));
    dismiss(first);
    assert(a->inside && b->inside && !next->inside);
    end(&room->solution);
}

static void scene_readers_first(void)
{
    room->init(SIGNAL_URGENT);
    arrive(reader, 0);
    arrive(writer, 0);
    assert(arrive(reader, 0)->inside);
    end(&room->solution);
}

static void scene_room_race(void)
{
    room->init(SIGNAL_URGENT);
    launch(glance, 0);
    launch(glance, 0);
    room->start_write();
    text++;
    room->end_write();
    join_all();
}

/* Each of a stream arrives before the last leaves. The victim must get in before it dries up. */
static void stream(int (*many)(call_t *), int (*one)(call_t *))
{
    room->init(SIGNAL_URGENT);
    call_t *last = arrive(many, 0), *victim = arrive(one, 0);
    for (int i = 0; i < 50 && !victim->inside; i++) {
        call_t *next = arrive(many, 0);
        dismiss(last);
        last = next;
    }
    assert(victim->inside);
    end(&room->solution);
}

static void scene_reader_stream(void)
{
    stream(reader, writer);
}

static void scene_writer_stream(void)
{
    stream(writer, reader);
}

int main(int argc, char **argv)
{
    static const struct scene scenes[] = {SCENE(table_race),
                                          SCENE(far_seats),
                                          SCENE(both_sides),
                                          SCENE(big_table),
                                          SCENE(capacity),
                                          SCENE(fresh_start),
                                          SCENE(buffer_race),
                                          SCENE(after_a_writer),
                                          SCENE(readers_first),
                                          SCENE(room_race),
                                          SCENE(reader_stream),
                                          SCENE(writer_stream),
                                          {0}};

    for (int i = 1; i < argc; i++) {
        bool fair = strncmp(argv[i], "fair_", 5) == 0,
             monitor = strstr(argv[i], "monitor:") != NULL;
        char *colon = strchr(argv[i], ':');

        assert(colon != NULL);
        dining = monitor ? &dining_with_monitor : &dining_with_semaphores;
        buffer = monitor ? &buffer_with_monitor : &buffer_with_semaphores;
        room = monitor ? &room_with_monitor : &room_with_semaphores;
        if (fair)
            room = monitor ? &fair_room_with_monitor : &fair_room_with_semaphores;
        play_scenes(scenes, 2, (char *[]){argv[0], colon + 1});
    }
    return 0;
}
