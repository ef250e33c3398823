/* What a condition needs from its mutex. */
#pragma once

#include <mutex.h>

/* For the owner: unlocks the mutex however often it was locked, and returns how often that was. */
int mutex_unlock_levels(mutex_t *m);

/* For anyone else: locks the mutex `levels` times over. */
int mutex_lock_levels(mutex_t *m, int levels, timeout_t timeout);
