/* Mixes atoms that are written as a string, and holds them to the rules.
 *
 *     H O    an atom arrives
 *     .      everybody goes as far as they can
 *
 * Whatever comes between two dots happens at once. A string has two H for each O. */
#pragma once

#include "water.h"

#include <check.h>
#include <pthread.h>
#include <thread.h>

enum { ATOMS_MAX = 36 };
enum element { HYDROGEN, OXYGEN };

static struct water *water;
static const char *atoms;
static _Atomic int arrived[2], bonded[2], bonds_begun, bonds_done, returned;
static _Thread_local int my_molecule; /* counted from 1; 0 until this atom bonds */

#define RULE(condition, words) CHECK_THAT(condition, "%s, with the atoms %s", words, atoms)

static int molecules_possible(void)
{
    int pairs = arrived[HYDROGEN] / 2, singles = arrived[OXYGEN];

    return pairs < singles ? pairs : singles;
}

static void bond(enum element element, int in_each)
{
    RULE(my_molecule == 0, "an atom bonded twice");
    my_molecule = bonds_begun++ / 3 + 1;
    RULE(my_molecule <= molecules_possible(), "rule 2: an atom bonded before its partners came");
    RULE(bonds_done >= 3 * (my_molecule - 1), "rule 1: two molecules were made at once");
    RULE(++bonded[element] <= in_each * my_molecule, "rule 1: a molecule is not H2O");
    bonds_done++;
}

static void bond_hydrogen(void)
{
    bond(HYDROGEN, 2);
}

static void bond_oxygen(void)
{
    bond(OXYGEN, 1);
}

static void *atom(void *letter)
{
    if (*(const char *)letter == 'H') {
        arrived[HYDROGEN]++;
        water_hydrogen(water, bond_hydrogen);
    } else {
        arrived[OXYGEN]++;
        water_oxygen(water, bond_oxygen);
    }
    RULE(my_molecule > 0, "an atom returned without bonding");
    RULE(bonds_done >= 3 * my_molecule, "rule 3: an atom returned before its partners bonded");
    returned++;
    return NULL;
}

static void come_to_rest(void)
{
    thread_settle();
    RULE(returned == 3 * molecules_possible(), "rule 4: atoms wait that could make a molecule");
}

static void mix(const char *script)
{
    pthread_t threads[ATOMS_MAX];
    int count = 0;

    water = water_create();
    atoms = script;
    for (; *script; script++) {
        if (*script == '.')
            come_to_rest();
        else
            pthread_create(&threads[count++], NULL, atom, (void *)script);
    }
    come_to_rest();
    while (count > 0)
        pthread_join(threads[--count], NULL);
    water_destroy(water);
}
