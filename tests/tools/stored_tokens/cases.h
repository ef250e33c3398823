/* Stored tokens hold a fingerprint of the files in this folder, and their messages hold line
 * numbers. So none of these files may change. Put new cases in a new file. */
#pragma once
#include <assert.h>
#include <string.h>

#define LOAD(x)         __atomic_load_n(&(x), __ATOMIC_SEQ_CST)
#define STORE(x, value) __atomic_store_n(&(x), value, __ATOMIC_SEQ_CST)
#define BUMP(x)         __atomic_fetch_add(&(x), 1, __ATOMIC_SEQ_CST)
#define CASE(name)      (strcmp(argv[1], name) == 0)
