/* Accesses in inline assembly. */
#include "cases.h"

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

int main(int argc, char **argv)
{
    CASE(lock_in_assembly);
    CASE(missing_lock_prefix);
    CASE(bit_beyond_its_operand);
    CASE(other_spellings);
    CASE(instruction_as_data);
    return 2;
}
