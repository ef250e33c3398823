/* Atoms meet to make water. Each calls the `bond` that it brought, once, on its own thread.
 *
 * 1. The calls of `bond` come in threes: two by hydrogen and one by oxygen, in any order. All three
 *    have returned before any of the next molecule's begins.
 * 2. No atom bonds until the other two of its molecule have arrived.
 * 3. No atom returns until all three have bonded.
 * 4. No atom waits for nothing: if there are enough for a molecule, it is made. */
#pragma once

struct water;

struct water *water_create(void);

void water_hydrogen(struct water *water, void (*bond)(void));
void water_oxygen(struct water *water, void (*bond)(void));

/* Every atom has returned. */
void water_destroy(struct water *water);
