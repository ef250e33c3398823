/* What the files of the POSIX layer share. A `result` is that of one of the kernel's calls. */
#pragma once

#include <errno.h>
#include <pthread.h>
#include <sync_object.h>

#define UNUSED __attribute__((unused))

/* Returns the error number for a result; 0 if it is not an error. */
int posix_error(int result);

/* For the calls that use errno. Returns 0 if `error` is 0; otherwise stores it and returns -1. */
int posix_status(int error);

/* posix_error, for a call on an object. Few programs look at what locking or posting returns, so if
 * the object does not exist we end the run, rather than let it go on unprotected. */
int object_error(int result);

/* The same for a try, which has not timed out when it fails. */
static inline int try_error(int result, int refusal)
{
    return result == -E_TIMEOUT ? refusal : object_error(result);
}

/* Returns `object`, after calling `create` on it if it has no handle yet. */
void *object_ready(void *object, int (*create)(void *object));

/* Returns an error number. Using the object afterwards is an error, until it is initialized. */
int object_destroy(void *object);

/* Where the kernel refuses a wait that can never end, POSIX has the caller wait all the same.
 * `reason` names what it then waits for, in the report of the deadlock. Returns -E_TIMEOUT. */
int wait_in_vain(const char *reason, timeout_t timeout);

/* Makes a time-out that ends at the time `when`. Returns false if that is malformed. */
bool timeout_from_timespec(timeout_t *timeout, const struct timespec *when);

/* A cancellation point is `unless_canceled(wait(cancelable(timeout)))`. Each of the two ends the
 * thread if it has been canceled: the first before the wait, the second during it. */
timeout_t cancelable(timeout_t timeout);
int unless_canceled(int result);
