/* Accesses that the C library makes for the program. */
#include "cases.h"

#include <setjmp.h>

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

int main(int argc, char **argv)
{
    CASE(id_from_create);
    CASE(result_from_join);
    CASE(moved_by_realloc);
    CASE(hidden_state_of_strtok);
    CASE(written_by_sscanf);
    CASE(read_by_strtol);
    CASE(seed_of_rand_r);
    CASE(written_by_the_clock);
    CASE(result_of_gmtime);
    CASE(unlocked_output);
    CASE(shared_jump_buffer);
    return 2;
}
