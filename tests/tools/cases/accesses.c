/* Accesses that do not look like a load or a store in the program's text. */
#include "cases.h"

#include <setjmp.h>

struct box {
    int width, height, depth;
} crate;

int volume(struct box box)
{
    return box.width * box.height * box.depth;
}

struct box cube(int side)
{
    return (struct box){side, side, side};
}

void *measure_or_stretch(void *side)
{
    lock_if_mended();
    if (side)
        crate.height = 2;
    else
        volume(crate);
    unlock_if_mended();
    return NULL;
}

void struct_argument(void)
{
    together(2, measure_or_stretch);
}

void *replace_or_look(void *side)
{
    long depth = 0;

    lock_if_mended();
    if (side)
        crate = cube(3);
    else
        depth = crate.depth;
    unlock_if_mended();
    return (void *)depth;
}

void struct_result(void)
{
    together(2, replace_or_look);
}

void *fill_or_poll(void *side)
{
    for (bool done = false; !done;) {
        pthread_mutex_lock(&lock);
        if (side)
            crate = cube(1);
        done = volume(crate) > 0;
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

void polled_struct(void)
{
    together(2, fill_or_poll);
}

pthread_t crew[2];
void *answer;

void *find_my_number(void *unused)
{
    lock_if_mended();
    long number = pthread_equal(crew[1], pthread_self()) != 0;
    unlock_if_mended();
    return (void *)number;
}

void id_from_create(void)
{
    lock_if_mended();
    pthread_create(&crew[1], NULL, find_my_number, NULL);
    unlock_if_mended();
    join(crew[1]);
}

void *peek_at_answer(void *unused)
{
    return answer;
}

void result_from_join(void)
{
    pthread_t first = start(find_my_number, NULL), second = start(peek_at_answer, NULL);

    if (mended)
        join(second);
    pthread_join(first, &answer);
    if (!mended)
        join(second);
}

atomic_int winner;
int nobody;

void *stand(void *side)
{
    int own = 0;

    atomic_compare_exchange_strong(&winner, mended ? &own : &nobody, 1 + (long)side);
    return NULL;
}

void shared_expected(void)
{
    together(3, stand);
}

char *text;

void *append_or_count(void *side)
{
    pthread_mutex_lock(&lock);
    if (side)
        text = realloc(text, 5000);
    char *seen = text;
    if (!mended)
        pthread_mutex_unlock(&lock);
    long first = side ? 0 : seen[0];
    unlock_if_mended();
    return (void *)first;
}

void moved_by_realloc(void)
{
    text = strdup("a line");
    char *next_door = strdup("another");
    together(2, append_or_count);
    free(next_door);
}

sem_t delivered;

void *deliver_twice(void *mailbox)
{
    int *slots = mailbox;

    slots[0] = 1;
    if (!mended)
        sem_post(&delivered);
    slots[1] = 2;
    if (mended)
        sem_post(&delivered);
    return NULL;
}

pthread_t order_delivery(void)
{
    int mailbox[300]; /* so deep that no later call uses its first slots again */
    pthread_t courier = start(deliver_twice, mailbox);

    sem_wait(&delivered);
    return courier;
}

void returned_frame(void)
{
    sem_init(&delivered, 0, 0);
    join(order_delivery());
}

void *split(void *side)
{
    char words[] = "one two", *rest;

    return mended ? strtok_r(words, " ", &rest) : strtok(words, " ");
}

void hidden_state_of_strtok(void)
{
    together(2, split);
}

char command[16] = "go 12";
int distance;

void *parse_or_use(void *side)
{
    lock_if_mended();
    long result = side ? sscanf("go 7", "go %d", &distance) : distance;
    unlock_if_mended();
    return (void *)result;
}

void written_by_sscanf(void)
{
    together(2, parse_or_use);
}

void *convert_or_edit(void *side)
{
    lock_if_mended();
    long result = side ? strtol(command + 3, NULL, 10) : (command[4] = '3');
    unlock_if_mended();
    return (void *)result;
}

void read_by_strtol(void)
{
    together(2, convert_or_edit);
}

unsigned common_seed = 1;

void *throw_dice(void *side)
{
    unsigned own = 1;

    return (void *)(long)rand_r(mended ? &own : &common_seed);
}

void seed_of_rand_r(void)
{
    together(2, throw_dice);
}

struct timespec stamp;

void *stamp_or_read(void *side)
{
    lock_if_mended();
    long result = side ? clock_gettime(CLOCK_MONOTONIC, &stamp) : stamp.tv_nsec;
    unlock_if_mended();
    return (void *)result;
}

void written_by_the_clock(void)
{
    together(2, stamp_or_read);
}

int latch, visitors;

int take_latch(void)
{
    int old = 1;

    if (mended)
        __asm__ volatile("xchgl %0, %1" : "+r"(old), "+m"(latch) : : "memory");
    else
        __asm__ volatile("movl %1, %0; movl $1, %1" : "=&r"(old), "+m"(latch) : : "memory");
    return old;
}

void *visit(void *unused)
{
    int zero = 0;

    while (take_latch())
        continue;
    visitors++;
    __asm__ volatile("xchgl %0, %1" : "+r"(zero), "+m"(latch) : : "memory");
    return NULL;
}

void lock_in_assembly(void)
{
    together(2, visit);
    assert(visitors == 2);
}

void *count_in_assembly(void *unused)
{
    if (mended)
        __asm__ volatile("lock; incl %0" : "+m"(visitors));
    else
        __asm__ volatile("incl %0" : "+m"(visitors));
    return NULL;
}

void missing_lock_prefix(void)
{
    together(2, count_in_assembly);
    assert(visitors == 2);
}

volatile long long odometer = 0xffffffff;

void *drive_or_read(void *side)
{
    lock_if_mended();
    if (side)
        odometer = 0x100000000;
    long long seen = odometer;
    unlock_if_mended();
    assert(seen == 0xffffffff || seen == 0x100000000);
    return NULL;
}

void torn_long_long(void)
{
    together(2, drive_or_read);
}

int row[6];

void *paint_or_copy(void *side)
{
    int copy[6] = {0};

    lock_if_mended();
    if (side)
        memset(row, 1, sizeof row);
    else
        memcpy(copy, row, sizeof row);
    unlock_if_mended();
    assert(copy[0] == copy[5]);
    return NULL;
}

void torn_copy(void)
{
    together(2, paint_or_copy);
}

int bitmap[4], tally;

void *set_a_far_bit(void *side)
{
    lock_if_mended();
    if (side)
        __asm__ volatile("btsl %1, %0" : "+m"(bitmap) : "r"(70) : "cc");
    else
        bitmap[2] = 1;
    unlock_if_mended();
    return NULL;
}

void bit_beyond_its_operand(void)
{
    together(2, set_a_far_bit);
}

void *spell_it_otherwise(void *side)
{
    int copy, *from = &bitmap[0], *to = &copy;

    __asm__ volatile("LOCK; INCL %0" : "+m"(tally));
    lock_if_mended();
    if (side)
        __asm__ volatile("movsd" : "+S"(from), "+D"(to) : : "memory");
    else
        bitmap[0] = 1;
    unlock_if_mended();
    return NULL;
}

void other_spellings(void)
{
    together(2, spell_it_otherwise);
}

void *increment_in_machine_code(void *unused)
{
    __asm__ volatile(".short 0x00ff" : : "a"(&tally) : "memory");
    return NULL;
}

void instruction_as_data(void)
{
    together(2, increment_in_machine_code);
}

void *untracked_in_name_only(void *unused)
{
    lock_if_mended();
    tally++;
    unlock_if_mended();
    return NULL;
}

void name_like_a_section(void)
{
    together(2, untracked_in_name_only);
}

void *look_at_the_date(void *side)
{
    time_t when = side ? 86400 : 0;
    struct tm own;

    return (void *)(long)(mended ? gmtime_r(&when, &own) : gmtime(&when))->tm_mday;
}

void result_of_gmtime(void)
{
    together(2, look_at_the_date);
}

void *put_a_mark(void *unused)
{
    if (mended)
        flockfile(stdout);
    putchar_unlocked('.');
    if (mended)
        funlockfile(stdout);
    return NULL;
}

void unlocked_output(void)
{
    together(2, put_a_mark);
}

jmp_buf ways_out[2];

void *mark_the_way_out(void *side)
{
    return (void *)(long)setjmp(ways_out[side && mended]);
}

void shared_jump_buffer(void)
{
    together(2, mark_the_way_out);
}

struct {
    char before;
    int middle : 20;
    unsigned : 0, length : 24;
    char after;
} packed;

void *use_neighbours(void *side)
{
    if (side)
        return (void *)(long)(packed.middle + packed.length);
    packed.before = packed.after = 1;
    if (!mended)
        packed.length = 5;
    return NULL;
}

void bit_field_beside_a_byte(void)
{
    together(2, use_neighbours);
}

short halves[2] __attribute__((aligned(4)));

void *copy_a_half(void *side)
{
    short copy = halves[0];

    if (side)
        halves[mended] = 1;
    return (void *)(long)copy;
}

void neighbouring_shorts(void)
{
    together(2, copy_a_half);
}

void *look_at(void *number)
{
    return (void *)(long)*(int *)number;
}

void lend_a_local(void)
{
    int local = 1;

    start(look_at, mended ? &tally : &local);
}

void frame_left_before_main_ends(void)
{
    lend_a_local();
    pthread_exit(NULL);
}

void *check_ones(void *numbers)
{
    for (int i = 0; i < 100; i++)
        assert(((int *)numbers)[i] == 1);
    return NULL;
}

void *check_ones_late(void *numbers)
{
    pthread_mutex_lock(&lock);
    return check_ones(numbers);
}

int main(int argc, char **argv)
{
    if (strncmp(argv[1], "main_returns", strlen("main_returns")) == 0) {
        bool is_late = strcmp(argv[1], "main_returns_first") == 0;
        int ones[100];

        for (int i = 0; i < 100; i++)
            ones[i] = 1;
        pthread_t checker = start(is_late ? check_ones_late : check_ones, ones);
        if (argc > 2)
            join(checker);
        return 0;
    }
    CASE(struct_argument);
    CASE(struct_result);
    CASE(polled_struct);
    CASE(id_from_create);
    CASE(result_from_join);
    CASE(shared_expected);
    CASE(moved_by_realloc);
    CASE(returned_frame);
    CASE(hidden_state_of_strtok);
    CASE(written_by_sscanf);
    CASE(read_by_strtol);
    CASE(seed_of_rand_r);
    CASE(written_by_the_clock);
    CASE(lock_in_assembly);
    CASE(missing_lock_prefix);
    CASE(torn_long_long);
    CASE(torn_copy);
    CASE(bit_beyond_its_operand);
    CASE(other_spellings);
    CASE(instruction_as_data);
    CASE(name_like_a_section);
    CASE(result_of_gmtime);
    CASE(unlocked_output);
    CASE(shared_jump_buffer);
    CASE(bit_field_beside_a_byte);
    CASE(frame_left_before_main_ends);
    CASE(neighbouring_shorts);
    return 2;
}
